import { BrowserWindow, nativeTheme } from 'electron';

export function openWindow(url: string): BrowserWindow {
  const window = new BrowserWindow({
    title: 'Boresight',
    width: 1366,
    height: 768,
    minWidth: 1024,
    minHeight: 600,
    // The page's own background, so that a dark lab gets no white flash.
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#101317' : '#f3f5f7',
    webPreferences: {
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      webviewTag: false,
      spellcheck: false,
      backgroundThrottling: false,
    },
  });
  window.loadURL(url).catch(console.error);
  return window;
}

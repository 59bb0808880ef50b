import { BrowserWindow, dialog, nativeTheme } from 'electron';

function openWindow(url: string): BrowserWindow {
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
  // A page that has crashed leaves a blank window. Asking first keeps one that crashes at once from looping.
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    if (reason === 'clean-exit') return;
    dialog.showErrorBox('The window has crashed', 'Everything saved so far is safe. The window will now reload.');
    if (!window.isDestroyed()) window.webContents.reload();
  });
  window.loadURL(url).catch(console.error);
  return window;
}

/** The one window on the lab. On macOS the app outlives it, and opens it again when it is wanted. */
export class LabWindow {
  private readonly labUrl: string;
  private window: BrowserWindow | null = null;

  constructor(labUrl: string) {
    this.labUrl = labUrl;
  }

  /** Brings it forward, at `route` if one is given. */
  show(route?: string): void {
    const url = route ? `${this.labUrl}#${route}` : this.labUrl;
    if (!this.window || this.window.isDestroyed()) this.window = openWindow(url);
    // Loading the address that is showing would reload the page, and cut short an import.
    else if (route && this.window.webContents.getURL() !== url) this.window.loadURL(url).catch(console.error);
    if (this.window.isMinimized()) this.window.restore();
    this.window.focus();
  }
}

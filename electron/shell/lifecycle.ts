import { app, dialog, Menu, session, type BrowserWindow } from 'electron';
import { messageOf } from '../../core/errors.ts';
import type { RunningLab } from '../api/server.ts';
import { menuTemplate } from './menu.ts';
import { lockDownContents, lockDownSession } from './security.ts';
import { openWindow } from './window.ts';

/** Holds the quit back until the lab has stopped its threads and closed the database. */
function closeBeforeQuit(lab: RunningLab): void {
  let closed = false;
  app.on('will-quit', (event) => {
    if (closed) return;
    event.preventDefault();
    void lab
      .close()
      .catch(console.error)
      .then(() => {
        closed = true;
        app.quit();
      });
  });
}

function showLab(lab: RunningLab): void {
  let window: BrowserWindow | null = null;
  const show = (): BrowserWindow => {
    if (!window || window.isDestroyed()) window = openWindow(lab.url);
    if (window.isMinimized()) window.restore();
    window.focus();
    return window;
  };
  lockDownSession(session.defaultSession, lab.url);
  app.on('web-contents-created', (_, contents) => lockDownContents(contents, lab.url));
  const navigate = (route: string): void => void show().loadURL(`${lab.url}#${route}`).catch(console.error);
  Menu.setApplicationMenu(Menu.buildFromTemplate(menuTemplate(process.platform, navigate)));
  app.on('second-instance', show);
  app.on('activate', show);
  app.on('window-all-closed', () => {
    if (process.platform !== 'darwin') app.quit();
  });
  show();
}

export async function runShell(startLab: () => Promise<RunningLab>): Promise<void> {
  if (!app.requestSingleInstanceLock()) return app.quit();
  try {
    const [lab] = await Promise.all([startLab(), app.whenReady()]);
    closeBeforeQuit(lab);
    showLab(lab);
  } catch (thrown) {
    await app.whenReady();
    dialog.showErrorBox('Boresight cannot start', messageOf(thrown));
    app.quit();
  }
}

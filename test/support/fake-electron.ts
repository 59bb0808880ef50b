// Stands in for Electron. Where the shell depends on a habit of Electron's, the fake has it too, and says whence.
import { EventEmitter } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { vi } from 'vitest';

/** After shell/browser/browser.cc. */
class App extends EventEmitter {
  isQuitting = false;
  hasExited = false;
  isReady = false;
  holdsLock = true;
  relaunch = vi.fn();

  constructor(windows) {
    super();
    this.windows = windows;
    this.ready = nextTurn().then(() => void (this.isReady = true));
  }

  requestSingleInstanceLock = () => this.holdsLock;
  whenReady = () => this.ready;

  quit() {
    if (this.isQuitting) return;
    this.isQuitting = true;
    for (const window of this.windows) window.destroy();
    const event = { preventDefault: vi.fn() };
    this.emit('will-quit', event);
    if (event.preventDefault.mock.calls.length === 0) this.exit();
    // The flag is cleared when the native call goes on, and that is after the listeners' microtasks have run.
    else setImmediate(() => (this.isQuitting = false));
  }

  /** It emits no will-quit. */
  exit() {
    for (const window of this.windows) window.destroy();
    this.hasExited = true;
  }
}

class Session extends EventEmitter {
  handlers = {};
  setPermissionRequestHandler = (handler) => (this.handlers.request = handler);
  setPermissionCheckHandler = (handler) => (this.handlers.check = handler);
  webRequest = { onBeforeRequest: (handler) => (this.handlers.network = handler) };

  /** After electron_download_manager_delegate.cc: a Save dialog with no title of its own shows the address. */
  download(url, name) {
    let options = {};
    const item = Object.assign(new EventEmitter(), {
      getFilename: () => name,
      setSaveDialogOptions: (given) => (options = given),
    });
    this.emit('will-download', {}, item);
    return { dialog: { title: url, ...options }, end: (state) => item.emit('done', {}, state) };
  }
}

function windowClass(app, windows) {
  return class BrowserWindow {
    /** How often the page has been loaded afresh. Going to another fragment does not count, but to the same one does. */
    loads = 0;
    url = '';
    minimized = false;
    destroyed = false;
    focus = vi.fn();
    webContents = Object.assign(new EventEmitter(), {
      setWindowOpenHandler: (handler) => (this.onOpen = handler),
      getURL: () => this.url,
      reload: () => void this.loads++,
    });

    constructor(options) {
      if (!app.isReady) throw new Error('Cannot create BrowserWindow before app is ready');
      this.options = options;
      windows.push(this);
      app.emit('web-contents-created', {}, this.webContents);
    }

    async loadURL(url) {
      if (this.url === '' || this.url === url || !url.includes('#')) this.loads++;
      this.url = url;
    }

    isMinimized = () => this.minimized;
    restore = () => (this.minimized = false);
    isDestroyed = () => this.destroyed;
    destroy = () => (this.destroyed = true);
  };
}

/** What `import … from 'electron'` gives, and `windows` and `blockers` to look at. */
export function fakeElectron() {
  const [windows, blockers] = [[], new Map()];
  const app = new App(windows);
  let lastBlocker = 0;
  const Menu = { buildFromTemplate: (template) => template, setApplicationMenu: (menu) => (Menu.current = menu) };
  return {
    app,
    Menu,
    windows,
    blockers,
    BrowserWindow: windowClass(app, windows),
    dialog: { showErrorBox: vi.fn() },
    nativeTheme: {},
    session: { defaultSession: new Session() },
    systemPreferences: { askForMediaAccess: async () => true },
    powerSaveBlocker: {
      start: (type) => blockers.set(++lastBlocker, type) && lastBlocker,
      stop: (id) => blockers.delete(id),
    },
  };
}

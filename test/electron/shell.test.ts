// The shell's wiring, against a fake of Electron. It shows what the shell asks for, not what Electron then does.
import { EventEmitter } from 'node:events';
import { beforeEach, expect, test, vi } from 'vitest';
import { runShell } from '../../electron/shell/lifecycle.ts';

const electron = vi.hoisted(() => ({
  app: null,
  dialog: null,
  Menu: null,
  session: null,
  nativeTheme: {},
  BrowserWindow: null,
}));
vi.mock('electron', () => electron);

const URL = 'http://127.0.0.1:5000/token/';
let windows, handlers, lab;

beforeEach(() => {
  windows = [];
  handlers = {};
  lab = { url: URL, close: vi.fn(async () => {}) };
  const keep = (name) => (handler) => (handlers[name] = handler);
  electron.app = Object.assign(new EventEmitter(), {
    requestSingleInstanceLock: () => true,
    whenReady: async () => {},
    quit: vi.fn(),
  });
  electron.dialog = { showErrorBox: vi.fn() };
  electron.Menu = { buildFromTemplate: (template) => template, setApplicationMenu: keep('menu') };
  electron.session = {
    defaultSession: {
      setPermissionRequestHandler: keep('request'),
      setPermissionCheckHandler: keep('check'),
      webRequest: { onBeforeRequest: keep('network') },
    },
  };
  electron.BrowserWindow = class {
    loadURL = vi.fn(async () => {});
    focus = vi.fn();
    restore = vi.fn();
    isMinimized = () => false;
    isDestroyed = () => false;
    webContents = Object.assign(new EventEmitter(), { setWindowOpenHandler: keep('open') });
    constructor(options) {
      this.options = options;
      windows.push(this);
      electron.app.emit('web-contents-created', {}, this.webContents);
    }
  };
});

const start = () => runShell(async () => lab);
const answerOf = (ask) => new Promise(ask);

test('one sandboxed window opens on the lab', async () => {
  await start();
  expect(windows).toHaveLength(1);
  expect(windows[0].options.webPreferences).toMatchObject({
    contextIsolation: true,
    sandbox: true,
    nodeIntegration: false,
  });
  expect(windows[0].loadURL).toHaveBeenCalledWith(URL);
});

test('a second instance quits without starting a lab', async () => {
  const startLab = vi.fn();
  electron.app.requestSingleInstanceLock = () => false;
  await runShell(startLab);
  expect(electron.app.quit).toHaveBeenCalled();
  expect(startLab).not.toHaveBeenCalled();
});

test('the first instance then comes forward', async () => {
  await start();
  windows[0].isMinimized = () => true;
  electron.app.emit('second-instance');
  expect(windows).toHaveLength(1);
  expect(windows[0].restore).toHaveBeenCalled();
});

test('the window cannot leave the lab', async () => {
  await start();
  expect(handlers.open({ url: URL })).toEqual({ action: 'deny' });
  for (const url of [`${URL}#/new`, 'http://127.0.0.1:50001/', 'https://example.test/', 'file:///photo.jpg']) {
    const event = { url, preventDefault: vi.fn() };
    windows[0].webContents.emit('will-navigate', event);
    expect(event.preventDefault.mock.calls.length > 0).toBe(!url.startsWith(URL));
    expect(await answerOf((answer) => handlers.network({ url }, answer))).toEqual({ cancel: !url.startsWith(URL) });
  }
});

test("the lab's page may use a camera, and nothing else", async () => {
  await start();
  const ask = (requestingUrl, mediaTypes) =>
    answerOf((answer) => handlers.request(null, 'media', answer, { requestingUrl, mediaTypes }));
  expect([
    await ask(URL, ['video']),
    await ask(URL, ['video', 'audio']),
    await ask('https://example.test/', ['video']),
  ]).toEqual([true, false, false]);
  expect(handlers.check(null, 'media', 'http://127.0.0.1:5000/', { mediaType: 'video' })).toBe(true);
  expect(await answerOf((answer) => handlers.request(null, 'geolocation', answer, { requestingUrl: URL }))).toBe(false);
  expect(handlers.check(null, 'geolocation', 'http://127.0.0.1:5000', {})).toBe(false);
});

test('the menu drives the page', async () => {
  await start();
  handlers.menu.find(({ label }) => label === 'File').submenu[0].click();
  expect(windows[0].loadURL).toHaveBeenLastCalledWith(`${URL}#/new`);
});

test('quitting waits for the lab to close', async () => {
  let finish;
  lab.close = () => new Promise((resolve) => (finish = resolve));
  await start();
  const event = { preventDefault: vi.fn() };
  electron.app.emit('will-quit', event);
  expect(electron.app.quit).not.toHaveBeenCalled();
  finish();
  await vi.waitFor(() => expect(electron.app.quit).toHaveBeenCalledOnce());
  electron.app.emit('will-quit', event);
  expect(event.preventDefault).toHaveBeenCalledOnce();
});

test('a lab that cannot start is explained', async () => {
  await runShell(() => Promise.reject(new Error('The database is newer.')));
  expect(electron.dialog.showErrorBox).toHaveBeenCalledWith('Boresight cannot start', 'The database is newer.');
  expect(electron.app.quit).toHaveBeenCalled();
});

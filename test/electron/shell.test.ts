// The shell against a fake of Electron. It shows what the shell does if Electron is as its source and documents say.
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { dataDirIn } from '../../electron/shell/launch.ts';
import { runShell } from '../../electron/shell/lifecycle.ts';
import { fakeElectron } from '../support/fake-electron.ts';

const electron = vi.hoisted(() => ({}));
vi.mock('electron', () => electron);

const URL = 'http://127.0.0.1:5000/token/';
let app, windows, handlers, lab, showFrame;

beforeEach(() => {
  ({ app, windows } = Object.assign(electron, fakeElectron()));
  ({ handlers } = electron.session.defaultSession);
  lab = {
    url: URL,
    close: vi.fn(async () => {}),
    openSessionFile: vi.fn(async () => 7),
    onFrame: (listener) => (showFrame = listener),
  };
});
afterEach(() => vi.useRealTimers());

const start = (...argv) => runShell(async () => lab, ['boresight', ...argv]);
const launchAgain = (...argv) => app.emit('second-instance', {}, ['boresight', ...argv], resolve('/their/folder'));
const answerOf = (ask) => new Promise(ask);
const fileMenu = () => electron.Menu.current.find(({ label }) => label === 'File').submenu;

describe('starting', () => {
  test('one sandboxed window opens on the lab', async () => {
    await start();
    expect(windows).toMatchObject([
      { url: URL, options: { webPreferences: { contextIsolation: true, sandbox: true, nodeIntegration: false } } },
    ]);
  });

  test('a second instance quits without starting a lab', async () => {
    const startLab = vi.fn();
    app.holdsLock = false;
    await runShell(startLab, []);
    expect([app.hasExited, startLab.mock.calls]).toEqual([true, []]);
  });

  test('the first instance then comes forward', async () => {
    await start();
    windows[0].minimized = true;
    launchAgain();
    expect(windows).toMatchObject([{ minimized: false, loads: 1 }]);
  });

  test('a lab that cannot start is explained', async () => {
    await runShell(() => Promise.reject(new Error('The database is newer.')), []);
    expect(electron.dialog.showErrorBox).toHaveBeenCalledWith('Boresight cannot start', 'The database is newer.');
    expect(app.hasExited).toBe(true);
  });

  test('--data-dir, which the lab’s errors advise, is taken among Chromium’s switches', () => {
    expect(dataDirIn(['boresight', '--no-sandbox', '.', '--data-dir', 'my data'])).toBe(resolve('my data'));
    expect(dataDirIn(['boresight', '--no-sandbox'])).toBeUndefined();
  });
});

describe('the window', () => {
  beforeEach(() => start());

  test('cannot leave the lab', async () => {
    expect(windows[0].onOpen({ url: URL })).toEqual({ action: 'deny' });
    for (const url of [`${URL}#/new`, 'http://127.0.0.1:50001/', 'https://example.test/', 'file:///photo.jpg']) {
      const event = { url, preventDefault: vi.fn() };
      windows[0].webContents.emit('will-navigate', event);
      expect(event.preventDefault.mock.calls.length > 0).toBe(!url.startsWith(URL));
      expect(await answerOf((answer) => handlers.network({ url }, answer))).toEqual({ cancel: !url.startsWith(URL) });
    }
  });

  test('may use a camera, and nothing else', async () => {
    const ask = (requestingUrl, mediaTypes) =>
      answerOf((answer) => handlers.request(null, 'media', answer, { requestingUrl, mediaTypes }));
    expect([
      await ask(URL, ['video']),
      await ask(URL, ['video', 'audio']),
      await ask('https://example.test/', ['video']),
    ]).toEqual([true, false, false]);
    expect(handlers.check(null, 'media', 'http://127.0.0.1:5000/', { mediaType: 'video' })).toBe(true);
    expect(await answerOf((answer) => handlers.request(null, 'geolocation', answer, { requestingUrl: URL }))).toBe(
      false,
    );
    expect(handlers.check(null, 'geolocation', 'http://127.0.0.1:5000', {})).toBe(false);
  });

  test('is driven by the menu, which never reloads it', () => {
    fileMenu()[0].click();
    expect(windows[0].url).toBe(`${URL}#/new`);
    fileMenu()[1].click();
    fileMenu()[1].click();
    expect(windows).toMatchObject([{ url: `${URL}#/`, loads: 1 }]);
  });

  test('opens again, where the menu says, after it was closed', () => {
    windows[0].destroy();
    fileMenu()[0].click();
    expect(windows[1]).toMatchObject({ url: `${URL}#/new`, loads: 1 });
  });

  test('is reloaded when its page crashes', () => {
    windows[0].webContents.emit('render-process-gone', {}, { reason: 'oom' });
    expect([windows[0].loads, electron.dialog.showErrorBox.mock.calls.length]).toEqual([2, 1]);
  });

  test('saves under the file’s name, not the token, and says when saving fails', () => {
    const save = () => electron.session.defaultSession.download(`${URL}api/calibrations/1/camera.json`, 'Lens.json');
    expect(save().dialog).toMatchObject({ title: 'Save Lens.json', filters: [{ extensions: ['json'] }] });
    for (const state of ['completed', 'cancelled', 'interrupted']) save().end(state);
    expect(electron.dialog.showErrorBox.mock.calls).toEqual([['Lens.json was not saved', expect.any(String)]]);
  });

  test('keeps the screen awake while frames come, and no longer', () => {
    vi.useFakeTimers();
    for (let seconds = 0; seconds < 100; seconds += 10) {
      showFrame();
      vi.advanceTimersByTime(10_000);
      expect([...electron.blockers]).toEqual([[1, 'prevent-display-sleep']]);
    }
    vi.advanceTimersByTime(60_000);
    expect(electron.blockers.size).toBe(0);
  });
});

describe('a session file', () => {
  const opened = async (path) => {
    await vi.waitFor(() => expect(windows).toMatchObject([{ url: `${URL}#/sessions/7/capture` }]));
    expect(lab.openSessionFile.mock.calls).toEqual([[path]]);
  };

  test.each([
    ['a path', 'Unit 7.boresight'],
    ['a URL', pathToFileURL('Unit 7.boresight').href],
  ])('opens when it launches the app, as %s', async (_, argument) => {
    await start('--no-sandbox', argument);
    await opened(resolve('Unit 7.boresight'));
  });

  test('opens in the first instance when it launches a second', async () => {
    await start();
    launchAgain('--original-process-start-time=1', 'a.boresight');
    await opened(resolve('/their/folder', 'a.boresight'));
  });

  test('opens when macOS tells of it before the app is ready', async () => {
    const [started, event] = [start(), { preventDefault: vi.fn() }];
    app.emit('open-file', event, '/Users/a.boresight');
    await started;
    await opened('/Users/a.boresight');
    expect(event.preventDefault).toHaveBeenCalled();
  });
});

describe('quitting', () => {
  test('ends the process though the lab closes at once', async () => {
    await start();
    app.quit();
    await vi.waitFor(() => expect(app.hasExited).toBe(true));
    expect(lab.close).toHaveBeenCalledOnce();
  });

  test('waits for the lab, and a launch meanwhile starts the app again', async () => {
    let finish;
    lab.close = () => new Promise((resolve) => (finish = resolve));
    await start('.', 'old.boresight');
    app.quit();
    launchAgain('new.boresight');
    expect([app.hasExited, windows.length]).toEqual([false, 1]);
    expect(app.relaunch.mock.calls).toEqual([[{ args: ['.', resolve('/their/folder', 'new.boresight')] }]]);
    finish();
    await vi.waitFor(() => expect(app.hasExited).toBe(true));
  });

  test('does not wait for ever', async () => {
    lab.close = () => new Promise(() => {});
    await start();
    vi.useFakeTimers();
    app.quit();
    vi.advanceTimersByTime(10_000);
    expect(app.hasExited).toBe(true);
  });
});

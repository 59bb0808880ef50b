// The window shows the lab and nothing else. Electron allows each of these things unless told otherwise.
import { systemPreferences, type Session, type WebContents } from 'electron';

/** Pictures that the page makes for itself. */
const LOCAL_SCHEMES = /^(blob|data|devtools):/;

export function lockDownSession(session: Session, labUrl: string): void {
  // The lab's page may use a camera, but no microphone and nothing else.
  const isLab = (address: string): boolean =>
    URL.canParse(address) && new URL(address).origin === new URL(labUrl).origin;
  session.setPermissionRequestHandler((_contents, permission, answer, details) => {
    const types = 'mediaTypes' in details ? (details.mediaTypes ?? []) : [];
    const allowed =
      permission === 'media' &&
      isLab(details.requestingUrl) &&
      types.length > 0 &&
      types.every((type) => type === 'video');
    // macOS asks the user too, the first time.
    if (allowed && process.platform === 'darwin') void systemPreferences.askForMediaAccess('camera').then(answer);
    else answer(allowed);
  });
  session.setPermissionCheckHandler(
    (_contents, permission, origin, { mediaType }) => permission === 'media' && mediaType !== 'audio' && isLab(origin),
  );
  session.webRequest.onBeforeRequest(({ url }, answer) =>
    answer({ cancel: !url.startsWith(labUrl) && !LOCAL_SCHEMES.test(url) }),
  );
}

export function lockDownContents(contents: WebContents, labUrl: string): void {
  contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  contents.on('will-attach-webview', (event) => event.preventDefault());
  // This also stops a file that is dropped beside its target from replacing the page.
  contents.on('will-navigate', (event) => {
    if (!event.url.startsWith(labUrl)) event.preventDefault();
  });
}

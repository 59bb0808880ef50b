import { dialog, type Session } from 'electron';
import { extname } from 'node:path';

/** Left alone, Electron titles the Save dialog with the address, token and all, and says nothing when saving fails. */
export function handleDownloads(session: Session): void {
  session.on('will-download', (_event, item) => {
    const name = item.getFilename();
    const extension = extname(name).slice(1);
    item.setSaveDialogOptions({
      title: `Save ${name}`,
      // Without a filter, Windows drops the extension from a name that is typed afresh.
      filters: extension ? [{ name: `${extension.toUpperCase()} file`, extensions: [extension] }] : [],
    });
    item.once('done', (_done, state) => {
      if (state === 'interrupted')
        dialog.showErrorBox(
          `${name} was not saved`,
          'Check that the disk has room and may be written, and save it again.',
        );
    });
  });
}

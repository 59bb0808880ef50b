import { InputError } from '../../core/base/errors.ts';
import type { Lab } from './lab.ts';

/**
 * Gives some of a session's views a session of their own, with the same settings, and returns its id. In the old session
 * they are only marked as removed, so that they can be brought back.
 */
export function splitSession(lab: Lab, sessionId: number, viewIds: readonly number[]): number {
  const { settings, simulated } = lab.sessions.get(sessionId);
  const moved = lab.views.rows(sessionId).filter(({ id }) => viewIds.includes(id));
  if (moved.length === 0 || moved.length < new Set(viewIds).size) throw new InputError('Choose views of this session.');
  // Adjustments, marks and lengths refer to the old session's views and results. The other camera has its own serial number.
  const own = {
    adjustments: [],
    marks: [],
    knownLength: null,
    serial: '',
    certificateNumber: '',
    name: `${settings.name.slice(0, 190)}, split`,
  };
  return lab.atomically(() => {
    const id = lab.sessions.create({ ...settings, ...own }, simulated);
    for (const view of moved) {
      const photo = view.hasPhoto ? lab.views.photo(view.id).bytes : null;
      lab.views.restore(
        id,
        { ...view, removed: false },
        photo,
        view.hasThumbnail ? lab.views.thumbnail(view.id) : null,
      );
      lab.views.setRemoved(sessionId, view.id, true);
    }
    return id;
  });
}

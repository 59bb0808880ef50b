// Node 20 needs the network to set up SQLite, so that is done with the install and not left to the first session.
import { openSqlite } from '../electron/store/sqlite.ts';

try {
  openSqlite(':memory:').close();
} catch (error) {
  // The build still serves: the desktop window has its own Node, and most commands need no sessions.
  console.error(`Warning: ${error.message}`);
}

import type { MenuItemConstructorOptions } from 'electron';

/** The menu drives the page through its address alone, so the page needs no bridge to this process. */
export function menuTemplate(
  platform: NodeJS.Platform,
  navigate: (route: string) => void,
): MenuItemConstructorOptions[] {
  const mac = platform === 'darwin';
  const menus: MenuItemConstructorOptions[] = [
    {
      label: 'File',
      submenu: [
        { label: 'New Session', accelerator: 'CmdOrCtrl+N', click: () => navigate('/new') },
        { label: 'All Sessions', accelerator: 'CmdOrCtrl+O', click: () => navigate('/') },
        { type: 'separator' },
        { role: mac ? 'close' : 'quit' },
      ],
    },
    { role: 'editMenu' },
    {
      label: 'View',
      submenu: [
        { role: 'reload' },
        { role: 'resetZoom' },
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        { type: 'separator' },
        { role: 'togglefullscreen' },
      ],
    },
    { role: 'windowMenu' },
  ];
  return mac ? [{ role: 'appMenu' }, ...menus] : [...menus, { role: 'help', submenu: [{ role: 'about' }] }];
}

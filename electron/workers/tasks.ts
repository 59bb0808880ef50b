// The work that runs in worker threads, for the lab and the command line alike. Plain data goes in and comes out.

export type Progress = (fraction: number) => void;

/** A thread loads only as far as the group that it needs, so the quick and common ones come first. */
const GROUPS = [
  async () => (await import('./detect-tasks.ts')).detectTasks,
  async () => (await import('./scene-tasks.ts')).sceneTasks,
  async () => (await import('./gauge-tasks.ts')).gaugeTasks,
  async () => (await import('./picture-tasks.ts')).pictureTasks,
  async () => (await import('./split-tasks.ts')).splitTasks,
  async () => (await import('./library-tasks.ts')).libraryTasks,
  async () => (await import('./export-tasks.ts')).exportTasks,
] as const;

type AllOf<Loaders> = Loaders extends readonly [() => Promise<infer Group>, ...infer Rest]
  ? Group & AllOf<Rest>
  : unknown;
type Tasks = AllOf<typeof GROUPS>;

export type TaskName = keyof Tasks;
export type TaskInput<Name extends TaskName> = Parameters<Tasks[Name]>[0];
export type TaskOutput<Name extends TaskName> = Awaited<ReturnType<Tasks[Name]>>;

const loaded: Partial<Tasks> = {};

export async function runTask<Name extends TaskName>(
  name: Name,
  input: TaskInput<Name>,
  onProgress: Progress,
): Promise<TaskOutput<Name>> {
  for (const load of GROUPS) if (!loaded[name]) Object.assign(loaded, await load());
  const task = loaded[name] as (input: TaskInput<Name>, onProgress: Progress) => TaskOutput<Name>;
  return task(input, onProgress);
}

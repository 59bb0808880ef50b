// The work that runs in worker threads, for the lab and the command line alike. Plain data goes in and comes out.
import { compareTasks } from './compare-tasks.ts';
import { detectTasks } from './detect-tasks.ts';
import { exportTasks } from './export-tasks.ts';
import { pictureTasks } from './picture-tasks.ts';
import { sceneTasks } from './scene-tasks.ts';
import { solveTasks } from './solve-tasks.ts';

export type Progress = (share: number) => void;

export const tasks = { ...detectTasks, ...solveTasks, ...sceneTasks, ...compareTasks, ...pictureTasks, ...exportTasks };

export type TaskName = keyof typeof tasks;
export type TaskInput<Name extends TaskName> = Parameters<(typeof tasks)[Name]>[0];
export type TaskOutput<Name extends TaskName> = Awaited<ReturnType<(typeof tasks)[Name]>>;

export function runTask<Name extends TaskName>(
  name: Name,
  input: TaskInput<Name>,
  onProgress: Progress,
): TaskOutput<Name> | Promise<TaskOutput<Name>> {
  const task = tasks[name] as (input: TaskInput<Name>, onProgress: Progress) => TaskOutput<Name>;
  return task(input, onProgress);
}

import type { Command } from 'commander';

export function addTarget(program: Command): void {
  void program;
}

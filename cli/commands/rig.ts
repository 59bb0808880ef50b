import type { Command } from 'commander';

export function addRig(program: Command): void {
  void program;
}

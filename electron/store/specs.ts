import type { Spec } from '../../core/assess/conformity/spec.ts';
import { InputError } from '../../core/base/errors.ts';
import { compareNames } from '../../core/base/text.ts';
import { found } from './not-found.ts';
import type { Connection } from './sqlite.ts';

export interface SavedSpec {
  id: number;
  spec: Spec;
}

/** The specs that the lab has saved. No two share a name, since a batch is known by it. */
export class SpecStore {
  private readonly db: Connection;

  constructor(db: Connection) {
    this.db = db;
  }

  /** In the order of their names. */
  list(): SavedSpec[] {
    return this.db
      .prepare<[], { id: number; spec: string }>('SELECT id, spec FROM specs')
      .all()
      .map(({ id, spec }) => ({ id, spec: JSON.parse(spec) as Spec }))
      .sort((a, b) => compareNames(a.spec.name, b.spec.name));
  }

  get(id: number): Spec {
    return found(
      this.list().find((each) => each.id === id),
      'spec',
    ).spec;
  }

  named(name: string): SavedSpec | undefined {
    return this.list().find(({ spec }) => spec.name === name);
  }

  add(spec: Spec): number {
    this.checkName(spec.name);
    return Number(this.db.prepare('INSERT INTO specs (spec) VALUES (?)').run(JSON.stringify(spec)).lastInsertRowid);
  }

  replace(id: number, spec: Spec): void {
    if (this.get(id).name !== spec.name) this.checkName(spec.name);
    this.db.prepare('UPDATE specs SET spec = ? WHERE id = ?').run(JSON.stringify(spec), id);
  }

  /** The sessions that it judged keep their copies. */
  erase(id: number): void {
    this.db.prepare('DELETE FROM specs WHERE id = ?').run(id);
  }

  private checkName(name: string): void {
    if (this.named(name)) throw new InputError(`There is already a spec called “${name}”. Choose another name.`);
  }
}

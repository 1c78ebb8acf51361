// The hooks and members that a target lacks, from the data that `npm run schemas` derives from its types.
import type { Plan } from '#kit';
import lost from '../../generated/lost-members.json' with { type: 'json' };

export type Owner = keyof typeof lost.rspack;

const lists = (table: Partial<Record<Owner, string>>, owner: Owner, name: string): boolean =>
  ` ${table[owner]} `.includes(` ${name} `);

/** The bundler that will lack a member, such as `hooks.optimizeChunks` of a compilation. */
export function whoLacks({ from, to, target }: Plan, owner: Owner, name: string): string | undefined {
  const isGoneIn5 = from < 5 && to >= 5 && lists(lost.webpack, owner, name);
  if (target?.name === 'rspack') return isGoneIn5 || lists(lost.rspack, owner, name) ? 'Rspack' : undefined;
  return isGoneIn5 ? 'webpack 5' : undefined;
}

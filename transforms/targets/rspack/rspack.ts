// What the transforms to Rspack have in common.
import { Code, type Context, type Editor, type External, oncePerPlace } from '#kit';
import { importsOf, perFile } from '#kit/syntax';

export const CORE = '@rspack/core';
export const RSPACK_SERVER = '@rspack/dev-server';

/** A member of Rspack's main export, such as `CopyRspackPlugin`. */
export function rspackExport(edit: Editor, member: string): Code {
  return perFile((file) => {
    const hasWhole = importsOf(file).some((each) => each.request === CORE && each.export === undefined);
    const owner = edit.importOf(CORE, { name: 'rspack', export: hasWhole ? undefined : 'rspack' });
    return new Code({ kind: 'template', strings: ['', `.${member}`], values: [owner] });
  });
}

/** The member path of something read from Rspack, which exports everything both directly and under `rspack`. */
export const memberPathOf = ({ path }: External): string[] => (path[0] === 'rspack' ? path.slice(1) : path);

/** The dotted name of the Rspack plugin that a value is an instance of. */
export function rspackPluginName({ package: name, call }: External): string | undefined {
  return name === CORE && call && !call.callee.owner ? memberPathOf(call.callee).join('.') : undefined;
}

export const rspackPlugins = (context: Context, name: string): External[] =>
  oncePerPlace(context.calls(CORE).filter((call) => rspackPluginName(call) === name));

/** Whether this run takes the project off webpack, so that webpack's defaults were in force. */
export const leavesWebpack = ({ plan }: Context): boolean => !plan.has(CORE);

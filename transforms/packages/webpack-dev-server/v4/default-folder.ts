import {
  ALWAYS,
  and,
  any,
  asWritten,
  type Context,
  entriesOf,
  formsAt,
  type Guard,
  has,
  NEVER,
  objectsIn,
  type ObjectValue,
  presence,
  presentOptions,
  read,
  serverOptionsOf,
  unless,
  writesPages,
} from '#kit';
import { listFolder, webpackInvocations } from '#kit/project';
import { isServed } from '../servers.js';

const WORKING_DIRECTORY = { directory: '.', watch: false };

/** With no `contentBase`, the working directory was served; now it is `public`. Any of `keys` says what to serve. */
export function keepWorkingDirectory(context: Context, keys: string[]): void {
  const { project } = context;
  const scripts = webpackInvocations(project, 'original').filter(({ serve }) => serve);
  if (scripts.some(({ args }) => args.some((arg) => /^--(content-?base|static)/i.test(arg)))) return;
  const hasPage = listFolder(project.root).some(({ name }) => name.endsWith('.html'));
  const message = 'The dev server served the working directory by default, and now serves `public`.';

  const isSilent = (options: ObjectValue): boolean => !options.rest && keys.every((key) => !has(options, key));
  for (const config of context.configs) {
    const sections = formsAt(config.value, 'devServer');
    if (!isServed(context, config) || writesPages(context, config) || !(hasPage || sections.length > 0)) continue;
    if (sections.length === 0)
      context.change(config.value, message, (edit) => edit.set(config.value, 'devServer.static', WORKING_DIRECTORY));
    for (const options of sections.flatMap(objectsIn).filter(isSilent))
      context.change(options, message, (edit) => edit.set(options, 'static', WORKING_DIRECTORY));
    if (!hasPage) continue;
    for (const { value, when } of presentOptions(read(config.value, 'devServer'), config.when))
      if (value.kind === 'object') reportOtherBranches(context, value, keys, when);
  }
  for (const { options, config } of serverOptionsOf(context)) {
    if (config || !hasPage) continue;
    if (isSilent(options)) context.change(options, message, (edit) => edit.set(options, 'static', WORKING_DIRECTORY));
    else reportOtherBranches(context, options, keys, ALWAYS);
  }
}

/** Only a person knows whether the server is ever started on the branches that name no folder. */
function reportOtherBranches(context: Context, options: ObjectValue, keys: string[], when: Guard): void {
  const [base] = entriesOf(options, 'contentBase');
  const named = any(keys.map((key) => presence(options, key)));
  if (!base || options.rest || asWritten(unless(and(when, options.born), named)) === NEVER) return;
  context.manual(
    base,
    'The folder is named on some branches only. On the others the dev server served the working directory, and now serves `public`.',
    "If the server is started there too, give it `static: { directory: '.', watch: false }`.",
  );
}

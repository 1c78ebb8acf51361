// From the words of an `edit` command to a request, or to a usage error.
import { isNamedExport } from '../../transforms/project/dependencies/after-edit.js';
import { givenImport } from '../edit/requests/given-imports.js';
import { checkKind, keysOf } from '../edit/requests/operands.js';
import { type EditRequest, givenCode, type OperationName } from '../edit/requests/request.js';
import { declaredMajor } from '../evaluate/nearest-package.js';
import { InputError } from '../source/errors.js';
import { type EditFlags, OPERANDS } from './flags/edit.js';

function usage(message: string): never {
  throw new InputError(message, { next: 'Run `webpack-codemod edit --help` for usage.' });
}

export function requestOf(
  operation: OperationName,
  operands: string[],
  flags: EditFlags,
  selects: boolean,
): EditRequest {
  const { before, after } = flags;
  const names = OPERANDS[operation];
  if (operands.length !== names.length)
    usage(
      `\`${operation}\` takes ${names.join(' and ') || 'no operand'}. Put CODE in quotes, and name a config with --config.`,
    );
  if (!operation.startsWith('insert') && (before || after))
    usage('--before and --after go with insert-rule, insert-use and insert-plugin.');
  if (operation === 'insert-use' && !before && !after) usage('`insert-use` needs --before or --after.');
  const onPlugins = operation.endsWith('-plugin') || flags.plugin !== undefined;
  const needsSelector = before || after || !/^(insert-(rule|plugin)|set|unset|append|remove)$/.test(operation);
  if (needsSelector && !selects)
    usage(
      `\`${operation}\` needs a selector here: ${onPlugins ? '--plugin' : '--file, --loader, --enforce'}, --at or --name.`,
    );
  if (onPlugins) checkPluginFlags(operation, flags, selects);

  const [path, text] = [operands[names.indexOf('KEY.PATH')], operands[names.indexOf('CODE')]];
  const imports = importsOf(flags, text);
  const code = text === undefined ? undefined : givenCode(text, imports);
  if (code) checkKind(operation, code);
  const keys = path === undefined ? [] : keysOf(path);
  const onOptions =
    flags.loader !== undefined && /^(append|remove)$/.test(operation) && keys[0] === 'options' && keys.length > 1;
  const onUseItems = onOptions || /-(use|option)$/.test(operation);
  return {
    operation,
    selects: onPlugins ? 'plugins' : onUseItems ? 'use items' : 'rules',
    keys: onOptions ? keys.slice(1) : keys,
    side: before ? 'before' : 'after',
    code,
    imports,
  };
}

function checkPluginFlags(
  operation: OperationName,
  { file, loader, enforce, hook }: EditFlags,
  selects: boolean,
): void {
  if (file ?? loader ?? enforce) usage('--file, --loader and --enforce select rules. Select a plugin with --plugin.');
  if (/^(un)?set$/.test(operation)) usage(`For an option of a plugin, use \`${operation}-option\`.`);
  if (/-(rule|use)$/.test(operation)) usage(`\`${operation}\` does not take --plugin.`);
  if (hook && selects) usage("--hook does not reach a host's own plugins. Change those with a codemod and `exec`.");
}

function importsOf(flags: EditFlags, code: string | undefined): EditRequest['imports'] {
  const cwd = process.cwd();
  return (flags.import ?? []).map((text) => {
    const given = givenImport(text, cwd);
    const { name, request } = given;
    if (!code?.split(/[^\w$]+/).includes(name)) usage(`CODE does not use \`${name}\`, so there is nothing to import.`);
    const major = declaredMajor(cwd, request);
    return { ...given, isNamed: given.isNamed || isNamedExport(name, request, major ? `${major}.0.0` : undefined) };
  });
}

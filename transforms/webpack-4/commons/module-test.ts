// From a `minChunks` function to the `test` of a cache group.
import type { Node } from '@babel/types';
import { code, type NewValue } from '../../../src/edit/code.js';
import { refuse } from '../../../src/edit/targets.js';
import { mentionsOf } from '../../../src/source/bindings.js';
import { isFunction, namesIn, walk } from '../../../src/source/syntax.js';
import { fromPlain, truthOf } from '../../../src/values/plain.js';
import { copyOfSetting, type Setting } from '../../shared/old-arguments.js';

const PACKAGES = /[\\/]node_modules[\\/]/;
const PACKAGE_SCRIPTS = /[\\/]node_modules[\\/].*\.js$/;

export function testOf(setting: Setting, root: string, major: number): NewValue {
  const { origin } = setting.value;
  const node = origin?.node;
  if (!origin || !node || !isFunction(node)) return refuse(setting.at, 'Its `minChunks` function cannot be read.');
  const { file } = origin;
  const [count] = namesIn((node.params as Node[])[1]);
  if (count === undefined || mentionsOf(count, { file, node: node.body as Node }).length === 0)
    return usualPattern(setting, root) ?? copyOfSetting(setting);
  if (major < 5) return code`(module, chunks) => (${copyOfSetting(setting)})(module, chunks.length)`;
  return code`(module, { chunkGraph }) => {
  const wanted = ${copyOfSetting(setting)};
  return wanted(module, chunkGraph.getModuleChunks(module).filter((chunk) => chunk.canBeInitial()).length);
}`;
}

/** The function is tried on sample modules, which is enough when it names nothing but `node_modules` and `.js`. */
function usualPattern({ value }: Setting, root: string): RegExp | undefined {
  if (value.kind !== 'function' || !value.origin) return undefined;
  let isUsual = true;
  walk(value.origin.node, (node) => {
    const text = node.type === 'StringLiteral' ? node.value : node.type === 'RegExpLiteral' ? node.pattern : '';
    isUsual &&= /^[[\]\\/.]*(node_modules[[\]\\/]*|js\$?|string)?$/.test(text);
  });
  if (!isUsual || !value.origin.file.slice(value.origin.node).includes('node_modules')) return undefined;
  const answers = ['node_modules/a/b.js', 'node_modules/a/b.css', 'src/a.js'].map((sample) => {
    const resource = `${root}/${sample}`;
    const module = { resource, request: resource, userRequest: resource, context: resource.replace(/\/[^/]*$/, '') };
    return truthOf(value.invoke([fromPlain(module)]));
  });
  return { 'true,true,false': PACKAGES, 'true,false,false': PACKAGE_SCRIPTS }[answers.join()];
}

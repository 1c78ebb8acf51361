import path from 'node:path';
import {
  applicationOf,
  applyRows,
  code,
  type Context,
  copyOf,
  type Entry,
  expression,
  formsAt,
  formsOf,
  importsThrough,
  type KeyRow,
  type NewValue,
  optionOf,
  optionsOf,
  ownDirname,
  type PackageChange,
  pathResolve,
  placeOf,
  removed,
  renameLoader,
  setOptions,
  stringOf,
  truthOf,
  type UseItem,
} from '#kit';
import { originAt, ownManifest, statOf } from '#kit/project';
import { functionAt, indentOf, SourceFile } from '#kit/syntax';

const NAME = 'style-loader';
const INJECT_TYPES: Record<string, string> = { useable: 'lazyStyleTag', url: 'linkTag' };

const ROWS: KeyRow[] = [
  { key: 'attrs', to: 'attributes' },
  ...removed('hmr sourceMap convertToAbsoluteUrls', 'it now works this out by itself.'),
  ...removed('modules importLoaders minimize', 'this is an option of css-loader, and had no effect here.'),
  {
    key: 'transform',
    manual: 'is gone.',
    next: 'Make the change in a PostCSS plugin, or at run time in a `styleTagTransform` module.',
  },
];

export const styleOptions: PackageChange = {
  in: 1,
  id: 'style-options',
  description: "Translates style-loader's options, and its `/useable` and `/url` entry points.",
  run(context) {
    applyRows(context, optionsOf(context.uses(NAME)), ROWS, "style-loader's");
    for (const item of context.uses(NAME)) {
      migrateInjectType(context, item);
      migratePlacement(context, item);
    }
  },
};

function migrateInjectType(context: Context, item: UseItem): void {
  const subpath = /^style-loader\/(useable|url)$/.exec(item.name?.request ?? '')?.[1];
  const [singleton] = optionOf(item, 'singleton');
  if (!subpath && !singleton) return;
  if (subpath === 'useable') reportRefs(context, item);
  const several = INJECT_TYPES[subpath ?? ''] ?? 'styleTag';
  const one = subpath === 'url' ? several : subpath ? 'lazySingletonStyleTag' : 'singletonStyleTag';
  const truth = singleton ? truthOf(singleton.value) : false;
  const value =
    singleton && truth === undefined ? code`${copyOf(singleton)} ? ${one} : ${several}` : truth ? one : several;
  const old = subpath ? `\`style-loader/${subpath}\`` : "style-loader's `singleton`";
  context.change(singleton ?? item.entry, `${old} is now \`injectType\`.`, (edit) => {
    if (singleton) edit.replaceEntry(singleton, value === 'styleTag' ? {} : { injectType: value });
    if (subpath && !item.holder) return edit.replace(item.entry, { loader: NAME, options: { injectType: value } });
    if (subpath) renameLoader(edit, item, NAME);
    if (!singleton) setOptions(edit, item, { injectType: value });
  });
}

function reportRefs(context: Context, item: UseItem): void {
  for (const { file } of importsThrough(context, item.rule)) {
    const text = applicationOf(context).textOf(file);
    const at = text.search(/\.(un)?ref\(\)/);
    if (at >= 0)
      context.manual(
        originAt(new SourceFile(file, text), at),
        'A lazy stylesheet no longer has `ref()` and `unref()`.',
        'Call `use()` and `unuse()` in this file.',
      );
  }
}

function migratePlacement(context: Context, item: UseItem): void {
  const [[at], [into], [insert]] = [optionOf(item, 'insertAt'), optionOf(item, 'insertInto'), optionOf(item, 'insert')];
  const takesFile = context.plan.reaches(NAME, 4);
  if (insert && takesFile && formsOf(insert.value).some(({ kind }) => kind === 'function')) {
    const text = functionText(insert);
    if (text !== undefined) writeInsert(context, [insert], text);
  }
  const old = [at, into].filter((entry) => entry !== undefined);
  const [first] = old;
  if (!first) return;
  const selector = into ? stringOf(into.value) : 'head';
  const place = at ? stringOf(at.value) : 'bottom';
  if (place === 'bottom' && selector !== undefined) {
    return context.change(first, "style-loader's `insertAt` and `insertInto` are now `insert`.", (edit) => {
      if (at) edit.remove(at);
      if (into) edit.rename(into, 'insert');
    });
  }
  const finder = into && functionText(into);
  const parent =
    selector === undefined ? finder && `(${finder})()` : `document.querySelector(${JSON.stringify(selector)})`;
  const sibling = stringOf(formsAt(at?.value, 'before')[0]);
  const lines = {
    bottom: ['parent.appendChild(element);'],
    // Each element goes after the last one that went to the top, so that stylesheets keep their order.
    top: [
      'var last = parent.lastStyleAtTop;',
      'parent.insertBefore(element, last && last.parentNode ? last.nextSibling : parent.firstChild);',
      'parent.lastStyleAtTop = element;',
    ],
    before: [`parent.insertBefore(element, parent.querySelector(${JSON.stringify(sibling)}));`],
  }[sibling === undefined ? String(place) : 'before'];
  if (parent && lines)
    return writeInsert(
      context,
      old,
      `function (element) {\n  ${[`var parent = ${parent};`, ...lines].join('\n  ')}\n}`,
    );
  context.manual(
    first,
    `style-loader's \`${first.key}\` is gone, and its value here cannot be read.`,
    'Give `insert` a selector, or the path of a module whose function places the element.',
  );
}

/** style-loader used to copy these functions into the bundle as text, so they depend on nothing around them. */
function functionText(entry: Entry): string | undefined {
  const at = functionAt(entry) ?? formsOf(entry.value).find(({ kind }) => kind === 'function')?.origin;
  if (!at) return undefined;
  const text = at.file
    .slice(at.node)
    .replaceAll('\r\n', '\n')
    .replaceAll(`\n${indentOf(at)}`, '\n');
  return at.node.type === 'ObjectMethod' ? `function ${text}` : text;
}

function writeInsert(context: Context, [first, ...others]: Entry[], text: string): void {
  const { plan, project } = context;
  const folder = path.dirname(placeOf(first)?.file.path ?? path.join(project.root, 'package.json'));
  const ending = ownManifest(project)?.data.type === 'module' ? 'cjs' : 'js';
  const content = `// Places the elements that style-loader makes. This runs in the browser.\nmodule.exports = ${text};\n`;
  const taken = context.kept(writtenModules);
  let name = `insert-style.${ending}`;
  const isTaken = (file: string): boolean => (taken.get(file) ?? content) !== content || statOf(file) !== undefined;
  for (let count = 2; isTaken(path.join(folder, name)); count += 1) name = `insert-style-${count}.${ending}`;
  taken.set(path.join(folder, name), content);

  const takesFile = plan.reaches(NAME, 4);
  const where = takesFile ? `, which takes the path of a module: \`${name}\`` : '';
  context.change(first, `style-loader places its elements with \`insert\`${where}.`, (edit) => {
    const insert: NewValue = takesFile ? pathResolve(edit, ownDirname(edit), name) : expression(text);
    if (takesFile) edit.writeFile(path.join(folder, name), content);
    if (first) edit.replaceEntry(first, { insert });
    for (const entry of others) edit.remove(entry);
  });
}

/** The modules that this run has given a name, with their text. */
const writtenModules = (): Map<string, string> => new Map();

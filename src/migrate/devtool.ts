/** The spelling that webpack 5 takes for a devtool name of webpack 1 to 4, whose keywords could stand in any order. */
export function normalizeDevtool(name: string): string | false {
  const has = (word: string): boolean => name.includes(word);
  if (!/source-?map/.test(name)) return has('eval') && 'eval';
  const place = ['eval', 'inline', 'hidden'].find(has);
  const words = [
    place,
    has('nosources') && 'nosources',
    has('cheap') && 'cheap',
    has('cheap') && has('module') && 'module',
  ];
  return [...words.filter(Boolean), 'source-map'].join('-');
}

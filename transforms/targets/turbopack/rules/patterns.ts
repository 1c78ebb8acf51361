// Regular expressions that are only a list of names, such as /\.(ya?ml|toml)$/, as that list.

const MAX_SPELLINGS = 40;

/** Every text that a pattern matches. Undefined when they are many, or a bar at its top would take an anchor for itself. */
export function spellingsOf(source: string): string[] | undefined {
  let at = 0;
  function sequence(): string[] | undefined {
    let texts = [''];
    while (at < source.length && !'|)'.includes(source.charAt(at))) {
      const options = atom();
      if (!options) return undefined;
      if (source[at] === '?') {
        options.unshift('');
        at += 1;
      }
      texts = texts.flatMap((text) => options.map((option) => text + option));
      if (texts.length > MAX_SPELLINGS) return undefined;
    }
    return texts;
  }
  function atom(): string[] | undefined {
    const [token = '', escaped, set] = /^(?:\\([./@-])|\[(\w+)\]|\((?:\?:)?|[\w@:-])/.exec(source.slice(at)) ?? [];
    at += token.length;
    if (!token.startsWith('(')) return token ? (set?.split('') ?? [escaped ?? token]) : undefined;
    const options: string[] = [];
    do {
      const texts = sequence();
      if (!texts) return undefined;
      options.push(...texts);
    } while (source[at++] === '|');
    return options;
  }
  const texts = sequence();
  return texts && at === source.length ? [...new Set(texts)] : undefined;
}

/** The endings that a pattern is meant for. An unescaped first dot and a missing `$` are taken as slips. */
export function endingsOf({ source }: RegExp): string[] | undefined {
  const spellings = spellingsOf(
    source
      .replace(/^\.[*+](?=\\\.)/, '')
      .replace(/^\./, '\\.')
      .replace(/\$$/, ''),
  );
  return spellings?.every((text) => /^\.[\w.-]+$/.test(text)) ? spellings : undefined;
}

export function globOf(endings: string[]): string {
  return endings.length === 1 ? `*${endings.join('')}` : `*.{${endings.map((ending) => ending.slice(1)).join(',')}}`;
}

/** The endings in a key of `turbopack.rules` of the usual forms. */
export function endingsInGlob(glob: string): string[] {
  const [, list = '', single] = /\*\.(?:\{([\w.,-]+)\}|([\w.-]+))$/.exec(glob) ?? [];
  return (single ?? list).split(',').flatMap((ending) => (ending ? `.${ending}` : []));
}

export const escapeRegExp = (text: string): string => text.replace(/[.*+?^${}()|[\]\\]/g, '\\$&');

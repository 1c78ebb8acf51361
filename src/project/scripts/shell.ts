// Splits a package.json script as a POSIX shell would, and remembers where each word is written.

export interface Word {
  /** Without its quotes and escapes. Variables and substitutions stay as they are written. */
  value: string;
  /** In the script, quotes included. */
  start: number;
  end: number;
}

export interface Command {
  /** Without redirections. */
  words: Word[];
  /** The unquoted argument of another program that this command is, which needs quotes once it has a space. */
  unquoted?: Word;
}

interface ScannedWord extends Word {
  /** For each character of `value`, where it starts and ends in the text. */
  spans: [number, number][];
}

const REDIRECTION = /\d?(?:>>?|<)(&\d)?\s*/y;
/** Each argument of these is a command of its own. */
const RUNS_ARGUMENTS = /^(concurrently|conc|parallelshell|start-server-and-test|start-test)$/;
/** A command follows these. */
const KEYWORD = /^(if|then|elif|else|while|until|do|!|\{)$/;
const TAKES_TEXT = /^(echo|printf|git|grep|sed|awk|node)$/;
const MAX_DEPTH = 16;

/** A command's name without its folder, ending or version. */
export const programName = (word: Word | undefined): string =>
  (word?.value ?? '').replace(/^.*[\\/]/, '').replace(/\.(js|cmd|exe)$|@[\w.^~]+$/, '');

/** The simple commands of a script in order, with those that are passed in quotes to a program such as concurrently. */
export function commandsOf(script: string, depth = 0): Command[] {
  return splitCommands(script).flatMap((words) => {
    const runner = words.findIndex((word) => RUNS_ARGUMENTS.test(programName(word)));
    const isCommand = (word: Word, at: number): boolean => {
      if (at === 0 || /^\w+=|^-/.test(word.value)) return false;
      if (runner >= 0) return at > runner && !/^(-n|--names|-p|--prefix|-c)$/.test(words[at - 1]?.value ?? '');
      return /\s/.test(word.value) && !TAKES_TEXT.test(programName(words[0]));
    };
    const nested = depth < MAX_DEPTH ? words.filter(isCommand).flatMap((word) => commandsIn(word, depth + 1)) : [];
    return [{ words: words.map(({ value, start, end }) => ({ value, start, end })) }, ...nested];
  });
}

function commandsIn(outer: ScannedWord, depth: number): Command[] {
  const place = ({ value, start, end }: Word): Word => ({
    value,
    start: outer.spans[start]?.[0] ?? outer.start,
    end: outer.spans[end - 1]?.[1] ?? outer.end,
  });
  const isBare = outer.end - outer.start === outer.value.length;
  return commandsOf(outer.value, depth).map(({ words, unquoted }) => ({
    words: words.map(place),
    unquoted: isBare ? outer : unquoted && place(unquoted),
  }));
}

function splitCommands(text: string): ScannedWord[][] {
  const commands: ScannedWord[][] = [[]];
  for (let at = 0; at < text.length;) {
    const character = text[at] ?? '';
    REDIRECTION.lastIndex = at;
    const redirection = REDIRECTION.exec(text);
    if (redirection) {
      at = redirection[1] ? REDIRECTION.lastIndex : scanWord(text, REDIRECTION.lastIndex).end;
    } else if (/[;&|()\n]/.test(character)) {
      commands.push([]);
      at += 1;
    } else if (/\s/.test(character)) {
      at += 1;
    } else if (character === '#') {
      break;
    } else {
      const word = scanWord(text, at);
      const command = commands.at(-1) ?? [];
      if (command.length > 0 || !KEYWORD.test(text.slice(word.start, word.end))) command.push(word);
      at = word.end;
    }
  }
  return commands.filter((words) => words.length > 0);
}

const SUBSTITUTION = /\$\((?:[^()]|\([^()]*\))*\)|`[^`]*`/y;

function scanWord(text: string, start: number): ScannedWord {
  const word: ScannedWord = { value: '', start, end: start, spans: [] };
  const take = (character: string, width: number): void => {
    word.value += character;
    word.spans.push([word.end, (word.end += width)]);
  };
  let quote = '';
  while (word.end < text.length) {
    const character = text[word.end] ?? '';
    const next = text[word.end + 1] ?? '';
    SUBSTITUTION.lastIndex = word.end;
    const substitution = quote === "'" ? undefined : SUBSTITUTION.exec(text)?.[0];
    if (substitution) {
      for (const each of substitution.split('')) take(each, 1);
    } else if (character === quote || (!quote && /['"]/.test(character))) {
      quote = quote ? '' : character;
      word.end += 1;
    } else if (!quote && /[\s;&|()<>]/.test(character)) {
      break;
    } else if (character === '\\' && quote !== "'" && (quote ? /["\\$`]/ : /[\s"'\\$`;&|()<>]/).test(next)) {
      // Before a letter it stays, since scripts written on Windows have it in paths.
      take(next, 2);
    } else {
      take(character, 1);
    }
  }
  return word;
}

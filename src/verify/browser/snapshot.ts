// What is read from a page once it has settled.

export interface Snapshot {
  /** The title, then each line of visible text. */
  text: string[];
  /** By element, then by property. */
  styles: Record<string, Record<string, string>>;
  brokenImages: string[];
  globals: string[];
}

const PROPERTIES = (
  'display position float visibility opacity overflow-x overflow-y z-index box-sizing color background-color ' +
  'background-image font-family font-size font-weight font-style line-height letter-spacing text-align text-transform ' +
  'text-decoration-line white-space list-style-type margin-top margin-right margin-bottom margin-left padding-top ' +
  'padding-right padding-bottom padding-left border-top-width border-bottom-width border-left-width border-top-color ' +
  'border-top-left-radius width height max-width min-height flex-direction flex-wrap justify-content align-items cursor'
).split(' ');

const MAX_ELEMENTS = 600;
const MAX_SAMPLES = 400;

/**
 * Runs in the page. Styles are computed and not yet laid out, so a percentage stays one and nothing hangs on an image's
 * size. Each simple selector of the stylesheets also gets a sample element, which covers what the page does not show.
 */
export const SNAPSHOT = `(() => {
  const styles = {};
  const read = (element, name) => {
    const computed = element.computedStyleMap();
    styles[name] = Object.fromEntries(${JSON.stringify(PROPERTIES)}.map((property) => [property, String(computed.get(property))]));
    for (const property of Object.keys(styles[name])) {
      const side = /^border-[a-z]+-(?=width|color)/.exec(property)?.[0];
      if (side && String(computed.get(side + 'style')) === 'none') styles[name][property] = 'none';
    }
  };
  for (const animation of document.getAnimations()) animation.cancel();

  let count = 0;
  const visit = (element, name) => {
    if (count++ >= ${MAX_ELEMENTS}) return;
    read(element, name);
    const seen = {};
    for (const child of [...(element.shadowRoot?.children ?? []), ...element.children]) {
      const tag = child.localName;
      if (/^(script|style|link|meta|template|noscript)$/.test(tag)) continue;
      seen[tag] = (seen[tag] ?? 0) + 1;
      visit(child, name + ' > ' + tag + (seen[tag] > 1 ? ':nth-of-type(' + seen[tag] + ')' : ''));
    }
  };
  const body = document.body ?? document.documentElement;
  visit(body, 'body');
  const text = [document.title, ...(body.innerText ?? '').split('\\n')].map((line) => line.replace(/\\s+/g, ' ').trim()).filter(Boolean);
  const brokenImages = [...document.images].filter((image) => image.complete && image.currentSrc && !image.naturalWidth).map((image) => image.currentSrc.slice(0, 200));

  const selectors = new Set();
  const collect = (holder) => {
    try {
      for (const rule of holder.cssRules ?? []) {
        for (const selector of rule.selectorText?.split(', ') ?? []) if (/^([a-z][a-z0-9]*|\\.[\\w-]+)(\\.[\\w-]+)*$/.test(selector)) selectors.add(selector);
        if (!rule.selectorText) collect(rule.styleSheet ?? rule);
      }
    } catch {}
  };
  [...document.styleSheets].forEach(collect);
  const sorted = [...selectors].filter((selector) => !/^(html|body|script|style)\\b/.test(selector)).sort();
  // At the usual size, 2rem would pass for 32px.
  document.documentElement.style.setProperty('font-size', '20px', 'important');
  const samples = sorted.slice(0, ${MAX_SAMPLES}).map((selector) => {
    const [tag, ...classes] = selector.split('.');
    const sample = document.createElement(tag || 'div');
    sample.className = classes.join(' ');
    body.appendChild(document.createElement('div')).appendChild(sample);
    return [sample, 'a sample ' + selector + ' (1rem is 20px)'];
  });
  for (const animation of document.getAnimations()) animation.cancel();
  for (const [sample, name] of samples) read(sample, name);

  return JSON.stringify({ text, styles, brokenImages, globals: Object.keys(window) });
})()`;

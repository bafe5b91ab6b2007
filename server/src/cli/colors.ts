const STYLES = ['bold', 'dim', 'red', 'green', 'yellow', 'blue', 'cyan'] as const;

export type Colors = Record<(typeof STYLES)[number], (text: string) => string>;

export function colorsFor(hasColor: boolean): Colors {
  if (!hasColor) return Object.fromEntries(STYLES.map((style) => [style, (text: string) => text])) as Colors;
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loading it starts Node's streams
  return (require('picocolors') as typeof import('picocolors')).createColors(true);
}

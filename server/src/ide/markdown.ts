// Text from the user's source must stay text when it goes into Markdown.

export function escapeMarkdown(text: string): string {
  // An underscore inside a word means nothing to Markdown, and Vulkan names are full of them.
  return text.replace(/\s*\n\s*/g, ' ').replace(/[\\`*[\]<>&~|$#]|(?<![A-Za-z\d])_|_(?![A-Za-z\d])/g, '\\$&');
}

export function inlineCode(text: string): string {
  return `\`${text.replace(/\s+/g, ' ').replaceAll('`', "'")}\``;
}

/** For a client that cannot show Markdown. */
export function toPlainText(markdown: string): string {
  return markdown
    .replace(/(?<!\\)\[([^\]]*)\]\((\S+?)\)/g, '$1')
    .replace(/\\(.)|\*\*?|`|^> ?/gm, (_, escaped?: string) => escaped ?? '');
}

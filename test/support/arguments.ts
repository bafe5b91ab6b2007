/** The value of a script's numeric option; anything else ends the script with a message. */
export function wholeNumber(option: string, text: string, lowest = 0) {
  if (/^\d{1,9}$/.test(text) && Number(text) >= lowest) return Number(text);
  console.error(`--${option} takes a whole number from ${lowest} to 999999999, not "${text}"`);
  process.exit(2);
}

// Searching in the browser, with no regard to case or accents.

export const plain = (...texts) => texts.join(" ").normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

// A test of whether a plain text has all the words of the query.
export function hasWords(query) {
  const words = plain(query).split(/\s+/);
  return (text) => words.every((word) => text.includes(word));
}

/** What spreadsheets save for a formula that failed, such as `#REF!`, `#NAME?` and `#N/A`, in several languages. */
const ERROR_VALUE = /^"?#(?:N\/[AD]|N\/B|NV|Н\/Д|GETTING_DATA|[A-ZÀ-ÞА-Я¡¿][A-ZÀ-ÞА-Я_/0]+[!?])(?:$|[\s",;|])/;

/** Such a line or field starts as a comment does, but is none. */
export const startsWithErrorValue = (text: string): boolean => ERROR_VALUE.test(text.trimStart().slice(0, 20));

/** What an editor asks of a grammar. These know no protocol and no file system, and never run the grammar's code. */
export { offersAt, type Offer, type Offers } from "./completion.js";
export { GrammarDocument } from "./document.js";
export { grammarHighlights } from "./highlights.js";
export { hoverAt, type Description, type Hover } from "./hover.js";
export { definitionAt, referencesAt } from "./navigation.js";
export { renamableAt, renameAt, RenameRefused } from "./rename.js";

/** What an editor asks of a grammar. These know no protocol and no file system, and never run the grammar's code. */
export { isInCode } from "./code-at-cursor.js";
export { offersAt, type Offer, type Offers } from "./completion.js";
export { GrammarDocument } from "./document.js";
export { fixesFor, type Fix } from "./fixes.js";
export { grammarFolds } from "./folds.js";
export { grammarHighlights } from "./highlights.js";
export { describeRule, hoverAt, type Description, type Hover } from "./hover.js";
export { definitionAt, referencesAt } from "./navigation.js";
export { renamableAt, renameAt, RenameRefused } from "./rename.js";
export { independentErrors } from "./type-errors.js";

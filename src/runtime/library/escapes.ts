/** The text between the quotes of a well-formed JavaScript string literal, as the string that it stands for. */
export function decodeEscapes(body: string): string {
  let decoded = "";
  let from = 0;
  for (let at = body.indexOf("\\"); at >= 0; at = body.indexOf("\\", from)) {
    const letter = body.charAt(at + 1);
    decoded += body.slice(from, at);
    from = at + 2;
    if (letter === "x" || letter === "u") {
      const braces = body[from] === "{" ? 1 : 0;
      const end = braces ? body.indexOf("}", from) : from + (letter === "x" ? 2 : 4);
      decoded += String.fromCodePoint(parseInt(body.slice(from + braces, end), 16));
      from = end + braces;
    } else if (!"\n\r\u2028\u2029".includes(letter)) {
      decoded += "\b\f\n\r\t\v\0"["bfnrtv0".indexOf(letter)] ?? letter;
    } else if (letter === "\r" && body[from] === "\n") {
      from++;
    }
  }
  return from ? decoded + body.slice(from) : body;
}

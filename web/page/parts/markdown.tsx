// A handout, as elements. No text is ever taken for HTML.
import { type ComponentChildren, type JSX, Lexer, type MarkedToken, type Token, useMemo } from "../packages.ts";

export function Markdown({ text }: { text: string }): JSX.Element {
  return useMemo(() => <article class="prose">{shown(Lexer.lex(text))}</article>, [text]);
}

function shown(tokens: readonly Token[]): ComponentChildren {
  return (tokens as MarkedToken[]).map(element);
}

function element(token: MarkedToken): ComponentChildren {
  switch (token.type) {
    case "heading": {
      const Heading = `h${Math.min(6, token.depth + 1)}` as "h2";
      return <Heading>{shown(token.tokens)}</Heading>;
    }
    case "paragraph":
      return <p>{shown(token.tokens)}</p>;
    case "blockquote":
      return <blockquote>{shown(token.tokens)}</blockquote>;
    case "code":
      return <pre tabIndex={0}>{token.text}</pre>;
    case "list": {
      const List = token.ordered ? "ol" : "ul";
      return <List>{token.items.map(({ tokens }, index) => <li key={index}>{shown(tokens)}</li>)}</List>;
    }
    case "table":
      return (
        <table>
          <thead>
            <tr>{token.header.map(({ tokens }, index) => <th key={index}>{shown(tokens)}</th>)}</tr>
          </thead>
          <tbody>
            {token.rows.map((row, index) => (
              <tr key={index}>{row.map(({ tokens }, index) => <td key={index}>{shown(tokens)}</td>)}</tr>
            ))}
          </tbody>
        </table>
      );
    case "strong":
      return <strong>{shown(token.tokens)}</strong>;
    case "em":
      return <em>{shown(token.tokens)}</em>;
    case "codespan":
      return <code>{token.text}</code>;
    case "text":
    case "link":
      return token.tokens ? shown(token.tokens) : token.text;
    case "escape":
      return token.text;
    default:
      return token.raw;
  }
}

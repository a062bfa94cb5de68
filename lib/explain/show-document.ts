import type { ArgumentNode } from 'graphql';
import { print, visit } from '../documents/graphql';
import type { Operation } from '../documents/parse';
import { few, indent, LINE, shorten } from '../messages/show';
import type { PlainRequest } from '../protocol/plain-http/messages';
import { hideSecretAt } from '../secrets/in-logs';

const MOST_LINES = 60;
const LONGEST_STRING = 100;
const LONGEST_LINE = 400;

/** The document that was sent, as zero or one paragraphs. */
export function showDocument({ document }: Operation, request: PlainRequest): string[] {
  if (document.text === '') return [];
  const fitForLog = visit(document.ast, {
    StringValue: {
      leave(node, _key, parent) {
        const key = (parent as Partial<ArgumentNode>).name?.value ?? '';
        const value = hideSecretAt(key, node.value, request) as string;
        return { ...node, block: false, value: shorten(value, LONGEST_STRING) };
      },
    },
  });
  const lines = print(fitForLog).split('\n');
  const asOneLine = lines.map((line) => line.trim()).join(' ');
  if (asOneLine.length <= LINE) return [`Document sent: ${asOneLine}`];
  const shown = few(lines, MOST_LINES, (line) => shorten(line, LONGEST_LINE));
  return [`Document sent:\n${indent(shown.join('\n'))}`];
}

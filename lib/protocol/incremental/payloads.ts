import { followPath, pathOfError } from '../../documents/error-path';
import { type Dictionary, isArray } from '../../values/kinds';
import { obtain } from '../../values/memo';
import type { IncrementalFormat } from '../plain-http/accept';
import type { Delivery, Piece } from './cut-result';

/** Puts the pieces of a result in the payloads of one of the two formats in use. */
export function incrementalPayloads(
  result: Dictionary,
  pieces: readonly Piece[],
  format: IncrementalFormat,
): Dictionary[] {
  const errorsByPiece = new Map<Piece | undefined, unknown[]>();
  for (const error of isArray(result.errors) ? result.errors : []) {
    const home = pieces.find((piece) => holdsError(piece, error)) ?? pieces[0];
    obtain(errorsByPiece, home, () => []).push(error);
  }
  const ids = new Map<Delivery, string>();
  const idOf = (delivery: Delivery) => obtain(ids, delivery, () => String(ids.size));

  return pieces.map((piece, index) => {
    const { delivery, path, value, announces } = piece;
    const hasNext = index < pieces.length - 1;
    const errors = errorsByPiece.get(piece);
    const content = { ...(piece.isItem ? { items: [value] } : { data: value }), errors };

    if (format === 'deferSpec=20220824') {
      if (!delivery) return { ...result, ...content, hasNext };
      return { incremental: [{ ...content, path, label: delivery.label }], hasNext };
    }
    const announced = announces.map((next) => ({ id: idOf(next), ...next }));
    const pending = announced.length > 0 ? announced : undefined;
    if (!delivery) return { ...result, ...content, pending, hasNext };
    const id = idOf(delivery);
    const completed = piece.isLast ? [{ id }] : undefined;
    return { pending, incremental: [{ id, ...content }], completed, hasNext };
  });
}

/** Whether the piece delivers the null that the error explains. */
function holdsError({ path, value }: Piece, error: unknown): boolean {
  const errorPath = pathOfError(error);
  if (!errorPath || path.some((key, index) => errorPath[index] !== key)) return false;
  return !followPath(errorPath.slice(path.length), value).isLeftOut;
}

// https://github.com/jaydenseric/graphql-multipart-request-spec
import { messageOf, show } from '../../messages/show';
import { platform } from '../../platform';
import type { Upload } from '../../platform/types';
import { type Dictionary, isArray, isObject, write } from '../../values/kinds';
import { readJson } from '../plain-http/body';
import { Refusal } from '../plain-http/messages';

/** The `operations` field, with each file put where `map` says. */
export async function readUpload(bytes: Uint8Array, contentType: string): Promise<unknown> {
  const { fields, files } = await platform.readForm(bytes, contentType).catch((error: unknown) => {
    throw new Refusal(400, `The multipart body cannot be read: ${messageOf(error)}`);
  });
  const [operations, map] = ['operations', 'map'].map((name) => {
    const text = fields.get(name);
    if (text === undefined) throw new Refusal(400, `The upload has no "${name}" field.`);
    return readJson(text, `The upload's "${name}" field`);
  });
  const wrongMap = (problem: string) =>
    new Refusal(400, `The upload's map ${problem}. It should be like {"0":["variables.file"]}.`);

  if (!isObject(map)) throw wrongMap('is not an object');
  for (const [name, paths] of Object.entries(map)) {
    const file = files.get(name);
    if (!file) throw wrongMap(`names the file ${show(name)}, which was not sent`);
    if (!isArray(paths)) throw wrongMap(`gives no array of paths for ${show(name)}`);
    for (const path of paths) {
      if (typeof path !== 'string' || !place(file, operations, path)) {
        throw wrongMap(`points at ${show(path)}, which is not a variable of the operations`);
      }
    }
  }
  return operations;
}

function place(file: Upload, operations: unknown, path: string): boolean {
  if (!/^(\d+\.)?variables\./.test(path)) return false;
  let holder: Dictionary = { operations };
  let key = 'operations';
  for (const next of path.split('.')) {
    const value = holder[key];
    const entered = isObject(value) || (isArray(value) && next !== 'length');
    if (!entered || !Object.hasOwn(value, next)) return false;
    [holder, key] = [value as Dictionary, next];
  }
  write(holder, key, file);
  return true;
}

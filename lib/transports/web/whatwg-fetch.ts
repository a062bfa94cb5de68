// All that we know of the insides of whatwg-fetch. Without them, its public methods are used.

/** Its Request cannot read a form that it holds. */
export const formOf = (request: object): FormData | undefined =>
  (request as { _bodyFormData?: FormData })._bodyFormData;

/** Its Response turns text into bytes by a timer, which a fake clock may stop. */
export function textOf(response: object): string | undefined {
  const { _bodyInit: body } = response as { _bodyInit?: unknown };
  return typeof body === 'string' ? body : undefined;
}

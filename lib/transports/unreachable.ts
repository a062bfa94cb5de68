/** The one way to say that a request did not get to a real service. */
export function unreachable(
  url: URL,
  problem: string,
  { called = 'real service', alsoCheck = '' } = {},
): string {
  const checks = alsoCheck ? `that it is running, and ${alsoCheck}` : 'and that it is running';
  return `The ${called} at ${url.origin} is unreachable (${problem}). Check the URL, ${checks}.`;
}

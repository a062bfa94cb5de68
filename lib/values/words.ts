/** `createdAt` and `created_at` become `created at`. Generated values go by it, so it may not change. */
export function toWords(name: string): string {
  const spaced = name.replace(/([a-z])([A-Z\d])|([A-Z])([A-Z][a-z]{2})/g, '$1$3 $2$4');
  return spaced.replaceAll('_', ' ').trim().toLowerCase();
}

// Frozen: adding, removing or reordering a word changes users' snapshots.
const list = (text: string) => text.trim().split(/,\s*/);

export const firstNames = list(`Ada, Amir, Beatriz, Chen, Dara, Elena, Farid, Grace, Hana, Idris,
  Jonas, Keiko, Leila, Mateo, Nadia, Omar, Priya, Quinn, Rosa, Samir, Tomas, Uma, Viktor, Wendy,
  Ximena, Yusuf, Zoe, Noor, Felix, Ingrid, Kofi`);

export const lastNames = list(`Abbott, Bianchi, Castillo, Dubois, Eriksen, Fischer, Gupta, Haddad,
  Ito, Jensen, Kowalski, Lindqvist, Moreau, Novak, Okafor, Park, Quiroga, Rossi, Silva, Tanaka,
  Usman, Varga, Walsh, Xu, Yilmaz, Zhang, Mensah, Petrov, Nguyen`);

export const adjectives = list(`amber, bright, calm, coastal, crisp, early, gentle, golden, hidden,
  lively, mellow, modern, northern, open, patient, quiet, rapid, royal, silver, simple, steady,
  sunny, tidy, urban, vivid, warm, wild, winding, woven, young, distant`);

export const nouns = list(`anchor, atlas, bridge, canyon, cedar, compass, garden, harbor, horizon,
  island, journal, lantern, library, market, meadow, mosaic, orchard, river, signal, studio, summit,
  terrace, trail, valley, voyage, willow, window, workshop, beacon, canvas, engine, forest, gallery,
  kitchen, station, theater, village`);

export const verbs = list(`borders, brightens, faces, follows, frames, guides, joins, meets,
  overlooks, reaches, shapes, shelters, welcomes`);

export const places = [
  ['Lisbon', 'Portugal', 'PT', 'Europe/Lisbon'],
  ['Toronto', 'Canada', 'CA', 'America/Toronto'],
  ['Osaka', 'Japan', 'JP', 'Asia/Tokyo'],
  ['Nairobi', 'Kenya', 'KE', 'Africa/Nairobi'],
  ['Oslo', 'Norway', 'NO', 'Europe/Oslo'],
  ['Lima', 'Peru', 'PE', 'America/Lima'],
  ['Pune', 'India', 'IN', 'Asia/Kolkata'],
  ['Lyon', 'France', 'FR', 'Europe/Paris'],
  ['Perth', 'Australia', 'AU', 'Australia/Perth'],
  ['Denver', 'United States', 'US', 'America/Denver'],
  ['Leipzig', 'Germany', 'DE', 'Europe/Berlin'],
] as const;

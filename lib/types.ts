export type { Urls } from './transports/address';

export interface Mail {
  id: number;
  receivedAt: Date;
  from: string;
  /** Those whom a real server would deliver it to, whatever its headers say. */
  to: string[];
  subject: string;
  text: string;
  /** Empty if it has none. */
  html: string;
  /** The http and https addresses in its text. */
  links: string[];
}

/** Another project's driver, started on one of our ports. */
export interface Peer<Driver = unknown> {
  /** Its own object, for calls beyond `show`. */
  readonly driver: Driver;
  /** Writes each row from its first column, as the driver's manual does. */
  show(rows: readonly string[]): Promise<void>;
}

/** The size of a panel in cells. */
export interface Size {
  readonly columns: number;
  readonly rows: number;
}

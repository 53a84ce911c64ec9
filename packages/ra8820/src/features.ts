// The arguments and results of the driver's methods for the cursor, interrupts and status.

/** The cursor's place and look. What is left out stays as it is. */
export interface CursorOptions {
  /** Dots from the left of the RAM, a multiple of 8. */
  readonly x?: number;
  /** Dots from the top of the RAM. */
  readonly y?: number;
  /** Whether the cursor shows. It is hidden after opening. */
  readonly visible?: boolean;
  /** Blinks at the rate of {@link Ra8820.setBlinkTime}. */
  readonly blink?: boolean;
  /** 0 to 15; 2 after opening. Unconfirmed: that this counts rows of dots. */
  readonly height?: number;
  /** As wide as the last character, instead of 8 dots. */
  readonly autoWidth?: boolean;
}

/** What raises the `INT` line. What is left out does not. */
export interface Interrupts {
  /** The chip is busy. */
  readonly busy?: boolean;
  /** The touch panel is touched. Unconfirmed. */
  readonly touch?: boolean;
  /** The cursor is this many dots from the left, a multiple of 8. */
  readonly x?: number;
  /** The cursor is in this row of dots. */
  readonly y?: number;
}

/** The chip's status bits. */
export interface Ra8820Status {
  /** The chip takes no display data. */
  readonly busy: boolean;
  /** The touch panel is touched. Unconfirmed. */
  readonly touched: boolean;
  /** The cursor is at the `x` of {@link Ra8820.setInterrupts}. */
  readonly atX: boolean;
  /** The cursor is at its `y`. */
  readonly atY: boolean;
}

/** `value` brought into `0..size - 1`. */
export const wrap = (value: number, size: number) => ((value % size) + size) % size;

// Drives simavr's HD44780 part with pin levels, and prints what the part then holds.
//
// Each input line is "nanoseconds word". Bit 0 of the word is RS, 1 is RW, 2 is E, and 3 to 10 are DB0 to DB7.
// The part prints its own log, which names each write that came while it was busy. The last line is "state", the
// display and two-line flags, and DDRAM from 0x00 to 0x67 in hexadecimal.
#include <inttypes.h>
#include <stdio.h>

#include <sim_avr.h>
#include <sim_cycle_timers.h>

#include <hd44780.h>

// No program runs. The AVR only lends the part its timers, at one cycle a nanosecond.
static void run_until(avr_t *avr, uint64_t ns) {
  while (avr->cycle < ns) {
    avr_cycle_count_t next = avr->cycle + avr_cycle_timer_process(avr);
    avr->cycle = next < ns ? next : ns;
  }
  avr_cycle_timer_process(avr);
}

int main(void) {
  avr_t *avr = avr_make_mcu_by_name("atmega48");
  if (!avr || avr_init(avr)) return 1;
  avr->frequency = 1000000000;
  hd44780_t lcd;
  hd44780_init(avr, &lcd, 20, 4);

  uint64_t ns;
  unsigned word;
  while (scanf("%" SCNu64 " %u", &ns, &word) == 2) {
    run_until(avr, ns);
    for (int bit = 0; bit < 11; bit++) avr_raise_irq(lcd.irq + IRQ_HD44780_RS + bit, word >> bit & 1);
  }
  run_until(avr, avr->cycle + 1000);

  printf("state %d %d ", hd44780_get_flag(&lcd, HD44780_FLAG_D), hd44780_get_flag(&lcd, HD44780_FLAG_N));
  for (int address = 0; address < 0x68; address++) printf("%02x", lcd.vram[address]);
  printf("\n");
  return 0;
}

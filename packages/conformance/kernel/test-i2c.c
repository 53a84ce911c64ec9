// SPDX-License-Identifier: GPL-2.0
/*
 * Two I2C adapters for the test guest. On both, 0x27 and 0x3c acknowledge and act as a one-byte latch.
 * i2c-1 takes any message; i2c-2 refuses writes of more than 21 bytes, as some USB bridges do.
 */
#include <linux/i2c.h>
#include <linux/module.h>

static u8 latch[128];

static int transfer(struct i2c_adapter *adapter, struct i2c_msg *messages, int count)
{
	struct i2c_msg *m;
	int at;

	for (m = messages; m < messages + count; m++) {
		if (m->addr != 0x27 && m->addr != 0x3c)
			return -ENXIO;
		if (m->flags & I2C_M_RD) {
			memset(m->buf, latch[m->addr], m->len);
			continue;
		}
		/* The i2c_write tracepoint prints at most 64 bytes, and also fires for refused messages. */
		for (at = 0; at < m->len; at += 64)
			trace_printk("sent i2c-%d a=%03x at=%d [%*phD]\n", adapter->nr, m->addr, at,
				     min(64, m->len - at), m->buf + at);
		if (m->len)
			latch[m->addr] = m->buf[m->len - 1];
	}
	return count;
}

static u32 functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

static const struct i2c_algorithm algorithm = { .master_xfer = transfer, .functionality = functionality };
static const struct i2c_adapter_quirks quirks = { .max_write_len = 21 };
static struct i2c_adapter adapters[] = {
	{ .owner = THIS_MODULE, .algo = &algorithm, .nr = 1, .name = "plain" },
	{ .owner = THIS_MODULE, .algo = &algorithm, .nr = 2, .name = "short", .quirks = &quirks },
};

static int __init start(void)
{
	return i2c_add_numbered_adapter(&adapters[0]) ?: i2c_add_numbered_adapter(&adapters[1]);
}
module_init(start);
MODULE_LICENSE("GPL");

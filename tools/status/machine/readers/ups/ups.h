/* Asking a UPS's server, which happens in a job's child. */
#pragma once

/*
 * `address` is a struct ups_address. It prints its flags of `enum ups_flag`, the charge and the
 * minutes left, each -1 if unknown, and then what went wrong, if anything.
 */
int ups_ask(const void *address);

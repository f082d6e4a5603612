/* The kernel's list of network devices. */
#pragma once

#include "tools/status/machine/netdevs.h"

/* Replaces the list. It is empty if the kernel cannot be asked. */
void netlink_list(struct netdevs *netdevs);

/* The readers, for machine.c. */
#pragma once

#include "tools/status/machine/machine.h"

void read_system(struct machine *machine);
void read_heat(struct machine *machine);
void read_voltage(struct machine *machine);
void read_battery(struct machine *machine);
void read_upses(struct machine *machine, bool everything, uint64_t now);
void read_fans(struct machine *machine);
void read_guests(struct machine *machine);
void read_drives(struct machine *machine);
void read_arrays(struct machine *machine);
void read_address(struct machine *machine);
/* It follows read_address(). */
void read_cables(struct machine *machine);
void read_traffic(struct machine *machine, uint64_t now);
void read_disks(struct machine *machine, uint64_t now);
/* A part of that, for the looks in between. Takes what the jobs of the far disks have found, and
 * starts those that are due. */
void read_far_disks(struct machine *machine, uint64_t now);

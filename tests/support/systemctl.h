/* A systemctl in the newest scratch folder, which also makes that look like a machine with systemd.
 */
#pragma once

/*
 * `units` are the active ones, a line each. It writes down what it changes in the folder's bin/log,
 * gives bin/status as any unit's status, and fails at the verb and unit in bin/fails.
 */
void systemctl_install(const char *units);

AM_CPPFLAGS = -D_GNU_SOURCE -DSYSCONFDIR='"$(sysconfdir)"' $(DEPS_CFLAGS) $(GPIOD_CFLAGS) \
	$(USB_CFLAGS) $(SYSTEMD_CFLAGS) $(CMOCKA_CFLAGS)
AM_CFLAGS = -std=c11 -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -pthread
AM_LDFLAGS = -Wl,--as-needed
ARFLAGS = cr
PROGRAM_LIBS = liblcdmux.a $(DEPS_LIBS) $(GPIOD_LIBS) $(USB_LIBS)

sbin_PROGRAMS = lcdmuxd lcdmux-collect
lcdmuxd_SOURCES = daemon/main.c
lcdmuxd_LDADD = $(PROGRAM_LIBS)

bin_PROGRAMS = lcdmuxctl lcdmux-status
TOOL_LIBS = libtools.a $(PROGRAM_LIBS) $(SYSTEMD_LIBS)
lcdmuxctl_LDADD = $(TOOL_LIBS)
lcdmux_collect_LDADD = libtools.a liblcdmux.a $(DEPS_LIBS)
lcdmux_status_SOURCES = tools/status/main.c
lcdmux_status_LDADD = $(TOOL_LIBS)
include tools/sources.am
if SD_BUS
libtools_a_SOURCES += tools/status/machine/manager/sd_bus.c
else
libtools_a_SOURCES += tools/status/machine/manager/none.c
endif

noinst_LIBRARIES = liblcdmux.a libtools.a
liblcdmux_a_SOURCES = util.h
include common/sources.am
include daemon/sources.am
include drivers/sources.am
include protocol/sources.am
if GPIOD_1
liblcdmux_a_SOURCES += drivers/ports/gpio/libgpiod1.c
endif
if GPIOD_2
liblcdmux_a_SOURCES += drivers/ports/gpio/libgpiod2.c
endif
if GPIOD_NONE
liblcdmux_a_SOURCES += drivers/ports/gpio/none.c
else
liblcdmux_a_SOURCES += drivers/ports/gpio/system.c
endif
if USB
liblcdmux_a_SOURCES += drivers/ports/usb/libusb.c
else
liblcdmux_a_SOURCES += drivers/ports/usb/none.c
endif

SAMPLES = $(srcdir)/etc/*.conf
BUILT_SOURCES = font-table.h sample-table.h
drivers/glass/font.$(OBJEXT): font-table.h
font-table.h: drivers/glass/font.awk drivers/glass/font.txt
	$(AM_V_GEN)$(AWK) -f $(srcdir)/drivers/glass/font.awk $(srcdir)/drivers/glass/font.txt \
		>$@.new && mv $@.new $@

# The folder changes when a sample is taken away.
daemon/setup/samples.$(OBJEXT): sample-table.h
sample-table.h: daemon/setup/samples.awk $(srcdir)/etc $(SAMPLES)
	$(AM_V_GEN)$(AWK) -f $(srcdir)/daemon/setup/samples.awk $(SAMPLES) >$@.new && mv $@.new $@

# Make does not notice that configure has changed these, so a file changes with them.
COMPILED_IN = $(sysconfdir) $(DEFS)
compiled-in: Makefile
	@printf '%s\n' $(COMPILED_IN) | cmp -s - $@ || printf '%s\n' $(COMPILED_IN) >$@
$(liblcdmux_a_OBJECTS) $(libtools_a_OBJECTS) $(lcdmuxd_OBJECTS) $(lcdmuxctl_OBJECTS) \
	$(lcdmux_status_OBJECTS) $(lcdmux_collect_OBJECTS) $(UNIT_TESTS:=.o): compiled-in

# What is installed beside the programs

nodist_systemdsystemunit_DATA = lcdmuxd.service lcdmuxd@.service lcdmuxd.socket lcdmux-status.service \
	lcdmux-collect.service
dist_systemdsystemunit_DATA = systemd/lcdmux-collect.timer
# LCDd's unit has Debian's name or LCDproc's own.
lcdprocdropindir = $(systemdsystemunitdir)/lcdproc.service.d
nodist_lcdprocdropin_DATA = lcdd-yields.conf
lcdddropindir = $(systemdsystemunitdir)/LCDd.service.d
nodist_lcdddropin_DATA = lcdd-yields.conf
nodist_pkglibexec_SCRIPTS = handover
dist_sysusers_DATA = systemd/lcdmux.conf
dist_udevrules_DATA = etc/60-lcdmux.rules
completiondir = $(datadir)/bash-completion/completions
dist_completion_DATA = etc/bash-completion/lcdmuxctl
dist_man_MANS = \
	man/lcdmux-collect.8 \
	man/lcdmux-status.1 \
	man/lcdmuxd.8 \
	man/lcdmuxctl.1
nodist_man_MANS = lcdmuxd.conf.5
lcdmuxd.conf.5: man/from-markdown.awk docs/configuration.md
	$(AM_V_GEN)$(AWK) -f $(srcdir)/man/from-markdown.awk $(srcdir)/docs/configuration.md \
		>$@.new && mv $@.new $@
dist_doc_DATA = README.md
manualdir = $(docdir)/docs
dist_manual_DATA = \
	docs/architecture.md \
	docs/backpack.svg \
	docs/configuration.md \
	docs/demo.svg \
	docs/development.md \
	docs/displays.md \
	docs/first-display.md \
	docs/font.svg \
	docs/from-lcdd.md \
	docs/lcdmuxctl.md \
	docs/limits.md \
	docs/performance.md \
	docs/protocol.md \
	docs/recipes.md \
	docs/service.md \
	docs/status.md \
	docs/status.svg \
	docs/text.md \
	docs/troubleshooting.md \
	docs/wiring.md
samplesdir = $(docdir)/examples
dist_samples_DATA = \
	$(SAMPLES) \
	examples/50-lcdmux-status.rules \
	examples/clock.py \
	examples/lcdmux-status.conf

# Both units come from one file; a line that begins with @one@ or @many@ is for that one alone.
UNIT_SED = $(SED) -e 's|@''sbindir@|$(sbindir)|' -e 's|@''sysconfdir@|$(sysconfdir)|' \
	-e 's|@''bindir@|$(bindir)|' -e 's|@''pkglibexecdir@|$(pkglibexecdir)|'
lcdmuxd.service: systemd/lcdmuxd.service.in Makefile
	$(AM_V_GEN)$(UNIT_SED) -e 's/^@one@//' -e '/^@many@/d' $(srcdir)/systemd/lcdmuxd.service.in >$@
lcdmuxd@.service: systemd/lcdmuxd.service.in Makefile
	$(AM_V_GEN)$(UNIT_SED) -e 's/^@many@//' -e '/^@one@/d' $(srcdir)/systemd/lcdmuxd.service.in >$@
lcdmuxd.socket lcdd-yields.conf handover lcdmux-status.service lcdmux-collect.service: \
		systemd/lcdmuxd.socket.in systemd/lcdd-yields.conf.in systemd/handover.in \
		systemd/lcdmux-status.service.in systemd/lcdmux-collect.service.in Makefile
	$(AM_V_GEN)$(UNIT_SED) $(srcdir)/systemd/$@.in >$@

# Tests

include tests/sources.am
check_PROGRAMS = $(UNIT_TESTS)
check_LIBRARIES = tests/libsupport.a
LDADD = tests/libsupport.a $(TOOL_LIBS) $(CMOCKA_LIBS)
tests_test_bus_thread_LDFLAGS = -Wl,--wrap=i2c_dev_port_new,--wrap=real_clock,--wrap=log_message \
	-Wl,--wrap=timerfd_create,--wrap=timerfd_settime
tests_test_control_LDFLAGS = -Wl,--wrap=connect,--wrap=geteuid,--wrap=getgrnam
tests_test_i2c_dev_LDFLAGS = -Wl,--wrap=ioctl
tests_test_limits_LDFLAGS = -Wl,--wrap=malloc,--wrap=calloc
tests_test_tty_LDFLAGS = -Wl,--wrap=close
WORKBENCH_WRAPS = -Wl,--wrap=real_clock,--wrap=monotonic_ns,--wrap=log_message \
	-Wl,--wrap=i2c_dev_port_new,--wrap=serial_tty_new,--wrap=parport_ppdev_new \
	-Wl,--wrap=usb_port_new,--wrap=usb_is_built_in,--wrap=gpio_system_port
tests_test_detect_LDFLAGS = $(WORKBENCH_WRAPS)
tests_test_setup_LDFLAGS = $(WORKBENCH_WRAPS)
tests_test_setup_buttons_LDFLAGS = $(WORKBENCH_WRAPS)
tests_test_setup_contrast_LDFLAGS = $(WORKBENCH_WRAPS)
tests_test_setup_ports_LDFLAGS = $(WORKBENCH_WRAPS)
tests_test_setup_size_LDFLAGS = $(WORKBENCH_WRAPS)
HOST_WRAPS = -Wl,--wrap=statvfs,--wrap=statvfs64,--wrap=getifaddrs,--wrap=freeifaddrs \
	-Wl,--wrap=getxattr,--wrap=netlink_list,--wrap=say
tests_test_status_alerts_LDFLAGS = $(HOST_WRAPS)
tests_test_status_bus_LDFLAGS = $(HOST_WRAPS)
tests_test_status_machine_LDFLAGS = $(HOST_WRAPS)
tests_test_status_screens_LDFLAGS = $(HOST_WRAPS)
tests_test_status_arrays_LDFLAGS = $(HOST_WRAPS)
tests_test_status_disks_LDFLAGS = $(HOST_WRAPS)
tests_test_status_network_LDFLAGS = $(HOST_WRAPS)
tests_test_status_ups_LDFLAGS = $(HOST_WRAPS)
tests_bench_year_LDFLAGS = $(HOST_WRAPS)
tests_test_lookup_LDFLAGS = -Wl,--wrap=gpio_find_sysfs_number

# Every program reports each of its tests, in TAP.
TESTS = $(UNIT_TESTS) $(E2E_TESTS)
TEST_EXTENSIONS = .py
LOG_DRIVER = env AM_TAP_AWK='$(AWK)' $(SHELL) $(top_srcdir)/build-aux/tap-driver.sh
PY_LOG_DRIVER = $(LOG_DRIVER)
PY_LOG_COMPILER = python3 -B
AM_TESTS_ENVIRONMENT = export BUILD_DIR='$(abs_builddir)' SOURCE_DIR='$(abs_srcdir)' \
	CMOCKA_MESSAGE_OUTPUT=TAP;

FUZZERS = \
	tests/fuzz/commands \
	tests/fuzz/config \
	tests/fuzz/control \
	tests/fuzz/devices
EXTRA_PROGRAMS = tests/bench/bus tests/bench/year $(FUZZERS)
tests_fuzz_commands_LDFLAGS = -fsanitize=fuzzer
tests_fuzz_config_LDFLAGS = -fsanitize=fuzzer
tests_fuzz_control_LDFLAGS = -fsanitize=fuzzer
tests_fuzz_devices_LDFLAGS = -fsanitize=fuzzer

.PHONY: bench fuzzers
bench: all tests/bench/bus tests/bench/year
	tests/bench/bus
	$(AM_TESTS_ENVIRONMENT) python3 -B $(srcdir)/tests/bench/network.py
	$(AM_TESTS_ENVIRONMENT) python3 -B $(srcdir)/tests/bench/serial.py
	$(AM_TESTS_ENVIRONMENT) python3 -B $(srcdir)/tests/bench/status.py
	tests/bench/year
fuzzers: $(FUZZERS)

CLEANFILES = \
	compiled-in \
	font-table.h \
	handover \
	lcdd-yields.conf \
	sample-table.h \
	$(EXTRA_PROGRAMS) \
	$(nodist_man_MANS) \
	$(nodist_systemdsystemunit_DATA)
EXTRA_DIST = \
	$(E2E_TESTS) \
	LICENSE \
	bootstrap \
	daemon/setup/samples.awk \
	debian/changelog \
	debian/control \
	debian/copyright \
	debian/postinst \
	debian/prerm \
	debian/rules \
	debian/shlibs.local \
	debian/source/format \
	docs/font-sheet.py \
	drivers/glass/font.awk \
	drivers/glass/font.txt \
	examples/demo \
	man/from-markdown.awk \
	systemd/handover.in \
	systemd/lcdd-yields.conf.in \
	systemd/lcdmux-collect.service.in \
	systemd/lcdmux-status.service.in \
	systemd/lcdmuxd.service.in \
	systemd/lcdmuxd.socket.in \
	tests/apt.sh \
	tests/bench/network.py \
	tests/bench/serial.py \
	tests/bench/status.py \
	tests/e2e/compare.py \
	tests/e2e/harness.py \
	tests/e2e/panels.py \
	tests/e2e/servers.py \
	tests/fuzz/fuzz.h \
	tests/fuzz/words.dict \
	tests/lab \
	tests/transcripts

AM_CPPFLAGS = -D_GNU_SOURCE -DSYSCONFDIR='"$(sysconfdir)"' $(DEPS_CFLAGS) $(GPIOD_CFLAGS) \
	$(CMOCKA_CFLAGS)
AM_CFLAGS = -std=c11 -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -pthread
AM_LDFLAGS = -Wl,--as-needed
ARFLAGS = cr
LDADD = liblcdmux.a $(DEPS_LIBS) $(GPIOD_LIBS)

sbin_PROGRAMS = lcdmuxd
lcdmuxd_SOURCES = daemon/main.c

bin_PROGRAMS = lcdmuxctl
lcdmuxctl_SOURCES = \
	tools/control.c tools/display.c tools/lcdmuxctl.c tools/peer.c tools/peer.h

noinst_LIBRARIES = liblcdmux.a
liblcdmux_a_SOURCES = util.h \
	daemon/acceptor.c daemon/acceptor.h daemon/config/decode.c daemon/config/decode.h \
	daemon/config/drivers.h daemon/config/hd44780.c daemon/config/ini.c daemon/config/ini.h \
	daemon/config/inputs.c daemon/config/section.c daemon/config/section.h \
	daemon/config/settings.c daemon/config/settings.h daemon/config/table.c \
	daemon/config/table.h daemon/config/wiring.c daemon/connections.c daemon/connections.h \
	daemon/control/address.c daemon/control/address.h daemon/control/control.c \
	daemon/control/control.h daemon/control/pins.c daemon/control/pins.h \
	daemon/control/reports.c daemon/control/reports.h daemon/control/requests.c \
	daemon/control/requests.h daemon/devices.c daemon/devices.h daemon/flags.c daemon/flags.h \
	daemon/hub.c daemon/hub.h daemon/keys.c daemon/listen.c daemon/listen.h daemon/log.c \
	daemon/log.h daemon/options_menu.c daemon/options_menu.h daemon/process.c daemon/process.h \
	daemon/render/canvas.c daemon/render/canvas.h daemon/render/light.c daemon/render/light.h \
	daemon/render/menu.c daemon/render/menu.h daemon/render/pictures.c \
	daemon/render/pictures.h daemon/render/render.c daemon/render/widgets.c \
	daemon/render/widgets.h daemon/scheduler.c daemon/scheduler.h daemon/server.c \
	daemon/server.h daemon/service.c daemon/service.h daemon/stream.c daemon/stream.h \
	daemon/systemd.c daemon/systemd.h daemon/test_pattern.c daemon/test_pattern.h \
	daemon/timer.h drivers/clock.c drivers/clock.h drivers/console/console.h \
	drivers/console/keyboard.c drivers/console/keyboard.h drivers/console/output.c \
	drivers/console/output.h drivers/console/terminal.c drivers/console/text.c \
	drivers/driver.h drivers/error.c drivers/error.h drivers/frame.c drivers/frame.h \
	drivers/glass/font.c drivers/glass/font.h drivers/glass/glass.c drivers/glass/glass.h \
	drivers/glass/likeness.c drivers/glass/likeness.h drivers/glass/rom.c drivers/glass/rom.h \
	drivers/gpio/gpio.h drivers/gpio/lookup.c drivers/gpio/lookup.h drivers/hd44780/bus.h \
	drivers/hd44780/codes.h drivers/hd44780/expander.c drivers/hd44780/hd44780.c \
	drivers/hd44780/hd44780.h drivers/hd44780/image.c drivers/hd44780/image.h \
	drivers/hd44780/keeper.c drivers/hd44780/keeper.h drivers/hd44780/modules.c \
	drivers/hd44780/modules.h drivers/hd44780/options.h drivers/hd44780/panel.c \
	drivers/hd44780/panel.h drivers/hd44780/parallel.c drivers/hd44780/plan.c \
	drivers/hd44780/plan.h drivers/i2c/expanders.h drivers/i2c/i2c.h drivers/i2c/i2c_dev.c \
	drivers/i2c/link.c drivers/i2c/link.h drivers/input/buttons.c drivers/input/buttons.h \
	drivers/input/device.c drivers/input/device.h drivers/input/encoder.c \
	drivers/input/encoder.h drivers/input/evdev.c drivers/input/evdev.h \
	drivers/input/repeater.c drivers/input/repeater.h drivers/mock/board.c \
	drivers/mock/board.h drivers/mock/chip.c drivers/mock/chip.h drivers/mock/controller.c \
	drivers/mock/controller.h drivers/mock/expander.c drivers/mock/expander.h drivers/outage.c \
	drivers/outage.h protocol/claims.c protocol/claims.h protocol/client.c protocol/client.h \
	protocol/command.c protocol/command.h protocol/general_commands.c protocol/index.c \
	protocol/index.h protocol/key_commands.c protocol/limits.h protocol/lines.c \
	protocol/lines.h protocol/menu.c protocol/menu.h protocol/menu_commands.c \
	protocol/menu_editor.c protocol/menu_editor.h protocol/menu_item.c protocol/menu_item.h \
	protocol/menu_options.c protocol/menu_options.h protocol/model.c protocol/model.h \
	protocol/roster.c protocol/roster.h protocol/screen.c protocol/screen.h \
	protocol/screen_commands.c protocol/text.c protocol/text.h protocol/widget.c \
	protocol/widget.h protocol/widget_commands.c protocol/words.c protocol/words.h
if GPIOD_1
liblcdmux_a_SOURCES += drivers/gpio/libgpiod1.c
endif
if GPIOD_2
liblcdmux_a_SOURCES += drivers/gpio/libgpiod2.c
endif
if GPIOD_NONE
liblcdmux_a_SOURCES += drivers/gpio/none.c
endif

BUILT_SOURCES = font-table.h
drivers/glass/font.$(OBJEXT): font-table.h
font-table.h: drivers/glass/font.awk drivers/glass/font.txt
	$(AM_V_GEN)$(AWK) -f $(srcdir)/drivers/glass/font.awk $(srcdir)/drivers/glass/font.txt \
		>$@.new && mv $@.new $@

# What is installed beside the programs

nodist_systemdsystemunit_DATA = lcdmuxd.service lcdmuxd@.service
dist_systemdsystemunit_DATA = systemd/lcdmuxd.socket
dist_sysusers_DATA = systemd/lcdmux.conf
dist_udevrules_DATA = etc/60-lcdmux.rules
completiondir = $(datadir)/bash-completion/completions
dist_completion_DATA = etc/bash-completion/lcdmuxctl
dist_man_MANS = man/lcdmuxd.8 man/lcdmuxctl.1 man/lcdmuxd.conf.5
dist_doc_DATA = README.md
manualdir = $(docdir)/docs
dist_manual_DATA = \
	docs/architecture.md docs/configuration.md docs/demo.svg docs/development.md docs/font.svg \
	docs/from-lcdd.md docs/lcdmuxctl.md docs/limits.md docs/performance.md docs/protocol.md \
	docs/service.md docs/text.md docs/troubleshooting.md docs/wiring.md
samplesdir = $(docdir)/examples
dist_samples_DATA = \
	etc/backpack-40x4.conf etc/backpack.conf etc/buttons.conf etc/gpio-20x4.conf \
	etc/piplate.conf etc/raspberrypi-40x4.conf etc/simulated.conf

# Both units come from one file; a line that begins with @one@ or @many@ is for that one alone.
UNIT_SED = $(SED) -e 's|@''sbindir@|$(sbindir)|' -e 's|@''sysconfdir@|$(sysconfdir)|'
lcdmuxd.service: systemd/lcdmuxd.service.in Makefile
	$(AM_V_GEN)$(UNIT_SED) -e 's/^@one@//' -e '/^@many@/d' $(srcdir)/systemd/lcdmuxd.service.in >$@
lcdmuxd@.service: systemd/lcdmuxd.service.in Makefile
	$(AM_V_GEN)$(UNIT_SED) -e 's/^@many@//' -e '/^@one@/d' $(srcdir)/systemd/lcdmuxd.service.in >$@

# Tests

UNIT_TESTS = \
	tests/test_buttons tests/test_font tests/test_glass tests/test_limits \
	tests/test_menus tests/test_panel tests/test_render tests/test_settings \
	tests/test_transcripts
check_PROGRAMS = $(UNIT_TESTS)
check_LIBRARIES = tests/libsupport.a
tests_libsupport_a_SOURCES = \
	tests/support/simulation.c tests/support/simulation.h tests/support/stage.c \
	tests/support/stage.h tests/support/test.h
TEST_LIBS = tests/libsupport.a $(LDADD) $(CMOCKA_LIBS)
tests_test_buttons_LDADD = $(TEST_LIBS)
tests_test_font_LDADD = $(TEST_LIBS)
tests_test_glass_LDADD = $(TEST_LIBS)
tests_test_limits_LDADD = $(TEST_LIBS)
tests_test_menus_LDADD = $(TEST_LIBS)
tests_test_panel_LDADD = $(TEST_LIBS)
tests_test_render_LDADD = $(TEST_LIBS)
tests_test_settings_LDADD = $(TEST_LIBS)
tests_test_transcripts_LDADD = $(TEST_LIBS)
tests_test_limits_LDFLAGS = -Wl,--wrap=malloc,--wrap=calloc

TESTS = $(UNIT_TESTS) \
	tests/e2e/test_clients.py tests/e2e/test_ctl.py tests/e2e/test_process.py
TEST_EXTENSIONS = .py
PY_LOG_COMPILER = python3 -B
AM_TESTS_ENVIRONMENT = export BUILD_DIR='$(abs_builddir)' SOURCE_DIR='$(abs_srcdir)';

EXTRA_PROGRAMS = tests/bench/bus tests/fuzz/commands tests/fuzz/config tests/fuzz/control
tests_bench_bus_LDADD = $(TEST_LIBS)
tests_fuzz_commands_LDADD = $(TEST_LIBS)
tests_fuzz_commands_LDFLAGS = -fsanitize=fuzzer
tests_fuzz_config_LDADD = $(TEST_LIBS)
tests_fuzz_config_LDFLAGS = -fsanitize=fuzzer
tests_fuzz_control_LDADD = $(TEST_LIBS)
tests_fuzz_control_LDFLAGS = -fsanitize=fuzzer

.PHONY: bench fuzzers
bench: all tests/bench/bus
	tests/bench/bus
	$(AM_TESTS_ENVIRONMENT) python3 -B $(srcdir)/tests/bench/network.py
fuzzers: tests/fuzz/commands tests/fuzz/config tests/fuzz/control

CLEANFILES = font-table.h $(nodist_systemdsystemunit_DATA) $(EXTRA_PROGRAMS)
EXTRA_DIST = LICENSE bootstrap drivers/glass/font.awk drivers/glass/font.txt docs/font-sheet.py \
	tests/fuzz/fuzz.h tests/fuzz/words.dict tests/apt.sh systemd/lcdmuxd.service.in debian tests/lab tests/transcripts \
	examples/client.py examples/clock.py examples/demo examples/system.py \
	tests/bench/network.py tests/e2e/harness.py tests/e2e/test_clients.py \
	tests/e2e/test_ctl.py tests/e2e/test_process.py

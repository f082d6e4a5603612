AC_INIT([lcdmux], [0.2.0])
AC_CONFIG_SRCDIR([daemon/main.c])
AC_CONFIG_AUX_DIR([build-aux])
AM_INIT_AUTOMAKE([foreign subdir-objects -Wall tar-ustar])
AM_SILENT_RULES([yes])
AC_REQUIRE_AUX_FILE([tap-driver.sh])

AC_PROG_CC
AM_PROG_AR
AC_PROG_RANLIB
AC_PROG_AWK
AC_PROG_SED
AC_SYS_LARGEFILE
PKG_PROG_PKG_CONFIG
PKG_CHECK_MODULES([DEPS], [libevent_core >= 2.1 inih libutf8proc])

AC_ARG_WITH([libgpiod], [AS_HELP_STRING([--without-libgpiod], [leave out GPIO displays and buttons])])
gpiod=none
AS_IF([test "x$with_libgpiod" != xno], [
	PKG_CHECK_MODULES([GPIOD], [libgpiod >= 1.6], [gpiod=1],
		[AC_MSG_ERROR([libgpiod 1.6 or 2 is missing: install it, or pass --without-libgpiod])])
	PKG_CHECK_EXISTS([libgpiod >= 2], [gpiod=2])
])
AM_CONDITIONAL([GPIOD_1], [test $gpiod = 1])
AM_CONDITIONAL([GPIOD_2], [test $gpiod = 2])
AM_CONDITIONAL([GPIOD_NONE], [test $gpiod = none])

AC_ARG_WITH([libusb], [AS_HELP_STRING([--without-libusb], [leave out the lcd2usb])])
dnl Before 1.0.25 its search for devices cannot be switched off, and the unit forbids that search.
usb=no
AS_IF([test "x$with_libusb" != xno], [
	PKG_CHECK_MODULES([USB], [libusb-1.0 >= 1.0.25], [usb=yes],
		[AS_IF([test "x$with_libusb" = xyes], [AC_MSG_ERROR([libusb 1.0.25 or later is missing])])])
])
AM_CONDITIONAL([USB], [test $usb = yes])

AC_ARG_WITH([libsystemd],
	[AS_HELP_STRING([--without-libsystemd], [leave out lcdmux-status's failed units and power menu])])
sd_bus=no
AS_IF([test "x$with_libsystemd" != xno], [
	PKG_CHECK_MODULES([SYSTEMD], [libsystemd >= 241], [sd_bus=yes; AC_DEFINE([HAVE_SD_BUS])],
		[AS_IF([test "x$with_libsystemd" = xyes], [AC_MSG_ERROR([libsystemd is missing])])])
])
AM_CONDITIONAL([SD_BUS], [test $sd_bus = yes])

dnl Only the tests need it.
PKG_CHECK_MODULES([CMOCKA], [cmocka], [], [CMOCKA_LIBS=-lcmocka])

AC_DEFUN([FOLDER], [
	AC_ARG_WITH([$1], [AS_HELP_STRING([--with-$1=DIR], [where $3 go (default: PREFIX/$2)])],
		[$1=$withval], [$1='${prefix}/$2'])
	AC_SUBST([$1])
])
FOLDER([systemdsystemunitdir], [lib/systemd/system], [units])
FOLDER([udevrulesdir], [lib/udev/rules.d], [udev rules])
FOLDER([sysusersdir], [lib/sysusers.d], [sysusers files])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
AC_MSG_NOTICE([libgpiod: $gpiod; libusb: $usb; libsystemd: $sd_bus])

/* How --setup puts its file in place. */
#include "tests/support/test.h"

#include <glob.h>
#include <sys/stat.h>
#include <unistd.h>

#include "daemon/setup/saving.h"
#include "tests/support/folder.h"

static struct error error;

static size_t files_like(const char *pattern)
{
	glob_t found = { 0 };
	size_t count;

	glob(folder_path(pattern), 0, NULL, &found);
	count = found.gl_pathc;
	globfree(&found);
	return count;
}

static mode_t mode_of(const char *name)
{
	struct stat status;

	assert_int_equal(lstat(folder_path(name), &status), 0);
	return status.st_mode;
}

TEST(missing_folders_are_made_only_with_the_file_and_the_service_may_read_both)
{
	const mode_t mask = umask(077);

	folder_new();
	assert_true(saving_is_possible(folder_path("etc/lcdmux/a.conf"), &error));
	assert_int_equal(files_like("*"), 0);
	assert_true(saving_write(folder_path("etc/lcdmux/a.conf"), "new", &error));
	umask(mask);
	assert_string_equal(folder_read("etc/lcdmux/a.conf"), "new");
	assert_int_equal(mode_of("etc/lcdmux"), S_IFDIR | 0755);
	assert_int_equal(mode_of("etc/lcdmux/a.conf"), S_IFREG | 0644);
}

TEST(no_file_or_link_beside_it_is_lost)
{
	folder_new();
	folder_write("a", "first");
	folder_write("a.new", "the owner's");
	folder_write("a.old", "older");
	assert_int_equal(symlink("nowhere", folder_path("a.old2")), 0);
	assert_true(saving_write(folder_path("a"), "second", &error));
	assert_string_equal(folder_read("a"), "second");
	assert_string_equal(folder_read("a.new"), "the owner's");
	assert_string_equal(folder_read("a.old"), "older");
	assert_true(S_ISLNK(mode_of("a.old2")));
	assert_string_equal(folder_read("a.old3"), "first");
	assert_int_equal(files_like("*"), 5);
}

TEST(a_link_that_leads_nowhere_is_kept_too)
{
	folder_new();
	assert_int_equal(symlink("nowhere", folder_path("a")), 0);
	assert_true(saving_write(folder_path("a"), "new", &error));
	assert_true(S_ISLNK(mode_of("a.old")));
}

static const char *const refused[][2] = {
	{ "folder", "it is a folder" },		{ "link", "it is a folder" },
	{ "absent/", "it is a folder" },	{ "pipe", "not an ordinary file" },
	{ "folder/file/a", "Not a directory" }, { "absent/.", "it is a folder" },
};

TEST_EACH(what_is_no_file_is_refused_and_stays_where_it_is, refused)
{
	folder_new();
	folder_write("folder/file", "");
	assert_int_equal(symlink("folder", folder_path("link")), 0);
	assert_int_equal(mkfifo(folder_path("pipe"), 0600), 0);
	assert_false(saving_write(folder_path(refused[row][0]), "new", &error));
	assert_contains(error.text, refused[row][1]);
	assert_int_equal(files_like("*"), 3);
	assert_true(S_ISDIR(mode_of("folder")));
}

TEST(a_name_with_no_room_for_an_ending_is_refused_beforehand)
{
	char path[512];

	snprintf(path, sizeof path, "%s/%0250d", folder_new(), 1);
	assert_false(saving_is_possible(path, &error));
}

#include "tools/status/machine/netlink.h"

#include <linux/rtnetlink.h>
#include <sys/socket.h>
#include <unistd.h>

enum { ANSWER_SIZE = 16384 };

/* The attribute of that type among `size` bytes of them, or NULL. */
static const struct rtattr *attribute_in(const void *first, size_t size, unsigned int type)
{
	for (size_t at = 0; at + sizeof(struct rtattr) <= size;) {
		const struct rtattr *each = (const void *)((const char *)first + at);

		if (each->rta_len < sizeof *each || each->rta_len > size - at)
			return NULL;
		if ((each->rta_type & (unsigned int)NLA_TYPE_MASK) == type)
			return each;
		at += RTA_ALIGN(each->rta_len);
	}
	return NULL;
}

static void copy_out(const struct rtattr *attribute, void *room, size_t size)
{
	if (attribute)
		memcpy(room, attribute + 1, MIN(size, attribute->rta_len - sizeof *attribute));
}

static void take_device(struct netdevs *netdevs, const struct nlmsghdr *message)
{
	const struct ifinfomsg *info = (const void *)(message + 1);
	const size_t size = message->nlmsg_len - sizeof *message - sizeof *info;
	const struct rtattr *details = attribute_in(info + 1, size, IFLA_LINKINFO);
	struct netdev *netdev = APPEND(netdevs->list);

	if (!netdev)
		return;
	netdev->index = info->ifi_index;
	netdev->flags = info->ifi_flags;
	copy_out(attribute_in(info + 1, size, IFLA_IFNAME), netdev->name, sizeof netdev->name - 1);
	copy_out(attribute_in(info + 1, size, IFLA_MASTER), &netdev->master, sizeof netdev->master);
	/* An index in another namespace means nothing in ours. */
	if (!attribute_in(info + 1, size, IFLA_LINK_NETNSID))
		copy_out(attribute_in(info + 1, size, IFLA_LINK), &netdev->lower,
			 sizeof netdev->lower);
	if (details)
		copy_out(attribute_in(details + 1, details->rta_len - sizeof *details,
				      IFLA_INFO_KIND),
			 netdev->kind, sizeof netdev->kind - 1);
}

/* False after the last part. The kernel makes each part while we read, so this never waits. */
static bool take_part(struct netdevs *netdevs, int fd)
{
	_Alignas(struct nlmsghdr) char answer[ANSWER_SIZE];
	const ssize_t size = recv(fd, answer, sizeof answer, MSG_DONTWAIT);

	for (ssize_t at = 0; at + (ssize_t)sizeof(struct nlmsghdr) <= size;) {
		const struct nlmsghdr *message = (const void *)(answer + at);

		if (message->nlmsg_type != RTM_NEWLINK ||
		    message->nlmsg_len > (size_t)(size - at) ||
		    message->nlmsg_len < NLMSG_LENGTH(sizeof(struct ifinfomsg)))
			return false;
		take_device(netdevs, message);
		at += (ssize_t)NLMSG_ALIGN(message->nlmsg_len);
	}
	return size > 0;
}

void netlink_list(struct netdevs *netdevs)
{
	const struct {
		struct nlmsghdr header;
		struct ifinfomsg info;
	} question = { .header = { .nlmsg_len = sizeof question,
				   .nlmsg_type = RTM_GETLINK,
				   .nlmsg_flags = NLM_F_REQUEST | NLM_F_DUMP } };
	const int fd = socket(AF_NETLINK, SOCK_RAW | SOCK_CLOEXEC, NETLINK_ROUTE);
	bool more = fd >= 0 && send(fd, &question, sizeof question, 0) > 0;

	netdevs->list.count = 0;
	while (more)
		more = take_part(netdevs, fd);
	if (fd >= 0)
		close(fd);
}

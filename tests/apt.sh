# shellcheck shell=bash
# Debian's packages, for the scripts that source this.

cache=${LCDMUX_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/lcdmux}

as_root() {
	if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

# need PACKAGE...: installs those that are missing, and says which.
need() {
	local package missing=()
	for package; do
		dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed' ||
			missing+=("$package")
	done
	[ ${#missing[@]} -gt 0 ] || return 0
	echo "Installing: ${missing[*]}"
	as_root apt-get -qq update
	as_root env DEBIAN_FRONTEND=noninteractive \
		apt-get -qq install -y --no-install-recommends "${missing[@]}" >/dev/null
}

# private_apt SUITE ARCH ARGUMENT...: apt-get with lists of its own; the system's stay as they are.
private_apt() {
	local suite=$1 arch=$2 home=$cache/apt-$1-$2 uri
	shift 2
	mkdir -p "$home"/{lists/partial,cache/archives/partial,empty}
	: >"$home/status"
	uri=$(debian_mirror)
	echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $uri $suite main contrib" \
		>"$home/sources.list"
	cat >"$home/apt.conf" <<-END
		Dir::Etc::SourceList "$home/sources.list"; Dir::Etc::SourceParts "$home/empty";
		Dir::Etc::PreferencesParts "$home/empty"; Dir::State::Lists "$home/lists";
		Dir::State::status "$home/status"; Dir::Cache "$home/cache";
		APT::Architecture "$arch"; #clear APT::Architectures; APT::Sandbox::User "root";
		#clear APT::Update::Post-Invoke;
		#clear APT::Update::Post-Invoke-Success;
	END
	apt-get -qq -c "$home/apt.conf" "$@"
}

debian_mirror() {
	# shellcheck disable=SC2016
	local query=(apt-get indextargets --format '$(REPO_URI)' 'Created-By: Packages' 'Label: Debian')
	[ -n "$("${query[@]}")" ] || as_root apt-get -qq update >&2
	"${query[@]}" | sed -n 1p
}

# unpack FOLDER SUITE ARCH PACKAGE...: their files, without installing them.
unpack() (
	folder=$1 suite=$2 arch=$3
	shift 3
	[ ! -e "$folder/done" ] || return 0
	mkdir -p "$folder" && cd "$folder" || return
	private_apt "$suite" "$arch" update && private_apt "$suite" "$arch" download "$@" || return
	for deb in *.deb; do dpkg-deb -x "$deb" . && rm "$deb"; done
	touch "done"
)

# unpack_with_libraries FOLDER PACKAGE...: those of Debian 12, and their libraries but for the C library.
unpack_with_libraries() {
	local libraries
	[ ! -e "$1/done" ] || return 0
	private_apt bookworm amd64 update
	mapfile -t libraries < <(private_apt bookworm amd64 -s install --no-install-recommends "${@:2}" |
		awk '$1 == "Inst" && $2 ~ /^z?lib/ && $2 !~ /^lib(c6$|python|perl)/ {print $2}')
	unpack "$1" bookworm amd64 "${@:2}" "${libraries[@]}"
}

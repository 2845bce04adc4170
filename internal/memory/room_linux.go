package memory

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// arena is the step in bytes by which Go's heap takes address space on 64-bit Linux.
const arena = 64 << 20

func systemRoom(h heap) int64 {
	inHeap := reflect.ValueOf(make(chan int)).Pointer()
	return linuxRoom(os.DirFS("/"), h, uint64(inHeap))
}

// linuxRoom returns the least that any limit leaves. See proc(5) and the
// kernel's guides to control groups.
func linuxRoom(root fs.FS, h heap, inHeap uint64) int64 {
	least := groupRoom(root) + h.idle
	machine := readTable(root, "proc/meminfo")
	if available, ok := machine.number("MemAvailable:"); ok {
		swap, _ := machine.number("SwapFree:")
		least = min(least, (available+swap)<<10+h.idle)
	}
	limits, status := readTable(root, "proc/self/limits"), readTable(root, "proc/self/status")
	if limit, ok := limits.number("Max address space"); ok {
		size, _ := status.number("VmSize:")
		least = min(least, (limit-size<<10)/arena*arena+arenaLeft(root, inHeap)+h.idle+h.returned)
	}
	if limit, ok := limits.number("Max data size"); ok {
		size, _ := status.number("VmData:")
		least = min(least, limit-size<<10+h.idle+h.returned)
	}
	return least
}

// arenaLeft returns the bytes that the heap has reserved and not yet used: the
// inaccessible mapping at the end of the run of mappings that holds an address.
func arenaLeft(root fs.FS, address uint64) int64 {
	for line := range strings.Lines(string(readTable(root, "proc/self/maps"))) {
		var from, to uint64
		var rights string
		if _, err := fmt.Sscanf(line, "%x-%x %s", &from, &to, &rights); err != nil || address < from || address >= to {
			continue
		}
		if rights == "---p" {
			return int64(min(to-from, arena))
		}
		address = to
	}
	return 0
}

// controller names the files of one version of the memory controller.
type controller struct{ mount, limit, usage, cachePrefix string }

var (
	version1 = controller{"sys/fs/cgroup/memory", "memory.limit_in_bytes", "memory.usage_in_bytes", "total_"}
	version2 = controller{"sys/fs/cgroup", "memory.max", "memory.current", ""}
)

// groupRoom looks at the process's control group and all above it: a container
// sees its own at the top, and a Slurm step is limited by its job.
func groupRoom(root fs.FS) int64 {
	least := int64(unlimited)
	for line := range strings.Lines(string(readTable(root, "proc/self/cgroup"))) {
		_, line, _ = strings.Cut(strings.TrimSpace(line), ":")
		names, group, _ := strings.Cut(line, ":")
		c := version2
		if slices.Contains(strings.Split(names, ","), "memory") {
			c = version1
		} else if names != "" {
			continue
		}
		for group = path.Clean("/" + group); group != "/"; group = path.Dir(group) {
			least = min(least, c.room(root, group))
		}
		least = min(least, c.room(root, "/"))
	}
	return least
}

// room counts cached files as free, since the kernel drops them at need.
func (c controller) room(root fs.FS, group string) int64 {
	read := func(name string) table { return readTable(root, path.Join(c.mount, group, name)) }
	limit, ok := read(c.limit).number("")
	if !ok || limit >= unlimited {
		return unlimited
	}
	usage, _ := read(c.usage).number("")
	stat := read("memory.stat")
	active, _ := stat.number(c.cachePrefix + "active_file ")
	inactive, _ := stat.number(c.cachePrefix + "inactive_file ")
	return limit - usage + active + inactive
}

// table is a file of lines that each hold a name and then a number.
type table string

func readTable(root fs.FS, name string) table {
	text, _ := fs.ReadFile(root, name) // a file that is missing sets no limit
	return table(text)
}

// number fails for a name that is absent, and for "max" and "unlimited".
func (t table) number(name string) (int64, bool) {
	for line := range strings.Lines(string(t)) {
		rest, found := strings.CutPrefix(line, name)
		if fields := strings.Fields(rest); found && len(fields) > 0 {
			n, err := strconv.ParseInt(fields[0], 10, 64)
			return n, err == nil
		}
	}
	return 0, false
}

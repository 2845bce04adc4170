package memory

import (
	"testing"
	"testing/fstest"
)

func TestTheTightestLimitSetsTheRoom(t *testing.T) {
	const mib = 1 << 20
	for name, c := range map[string]struct {
		files map[string]string
		want  int64 // MiB, with 10 idle and 100 returned
	}{
		"the machine": {nil, 4096 + 1024 + 10},
		"address space, in whole arenas": {map[string]string{
			"proc/self/limits": "Max data size  unlimited  unlimited  bytes\nMax address space  1258291200  unlimited  bytes\n",
			"proc/self/maps":   "c000000000-c000400000 ---p 0\nc000400000-c001000000 rw-p 0\nc001000000-c004000000 ---p 0\n",
		}, 128 + 48 + 110},
		"data": {map[string]string{"proc/self/limits": "Max data size  524288000  unlimited  bytes\n"}, 500 - 200 + 110},
		"the group above": {map[string]string{
			"proc/self/cgroup":                  "0::/job/step\n",
			"sys/fs/cgroup/job/step/memory.max": "max\n",
			"sys/fs/cgroup/job/memory.max":      "1073741824\n",
			"sys/fs/cgroup/job/memory.current":  "536870912\n",
			"sys/fs/cgroup/job/memory.stat":     "inactive_file 2097152\nactive_file 1048576\n",
		}, 512 + 3 + 10},
		"a container of version 1": {map[string]string{
			"proc/self/cgroup":                           "5:cpu:/other\n4:memory:/docker/abc\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "268435456\n",
			"sys/fs/cgroup/memory/memory.usage_in_bytes": "58720256\n",
		}, 200 + 10},
	} {
		root := fstest.MapFS{
			"proc/meminfo":     {Data: []byte("MemFree: 1 kB\nMemAvailable: 4194304 kB\nSwapFree: 1048576 kB\n")},
			"proc/self/status": {Data: []byte("VmSize:\t1048576 kB\nVmData:\t204800 kB\n")},
		}
		for path, text := range c.files {
			root[path] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := linuxRoom(root, heap{idle: 10 * mib, returned: 100 * mib}, 0xc000500000); got != c.want*mib {
			t.Errorf("%s: %d MiB, want %d", name, got/mib, c.want)
		}
	}
}

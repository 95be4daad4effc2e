// The switch of edith's mutant schemata. All below the imports is appended to each switched file,
// with that file's number in place of the 0 in each name.
package schemata

import (
	edith0atomic "sync/atomic"
	edith0syscall "syscall"
)

var edith0State int32
var edith0Seen = [EDITH_SITES]int32{}

// Tests may count allocations later.
func init() { edith0Load() }

func edith0Load() {
	var bytes [4]byte
	file, _ := edith0syscall.Open("EDITH_FOLDER/switch", edith0syscall.O_RDONLY, 0)
	if count, _ := edith0syscall.Read(file, bytes[:]); count != 4 {
		edith0syscall.Exit(70)
	}
	edith0syscall.Close(file)
	state := int32(bytes[0]) | int32(bytes[1])<<8 | int32(bytes[2])<<16 | int32(bytes[3])<<24
	edith0atomic.StoreInt32(&edith0State, state)
}

func edith0Arm(site int32) int32 {
	state := edith0atomic.LoadInt32(&edith0State)
	switch {
	case state>>8 == site:
		return state & 255
	case state >= 256:
	case state == 0:
		edith0Load()
		return edith0Arm(site)
	case state != 1:
		edith0syscall.Exit(70)
	case edith0atomic.SwapInt32(&edith0Seen[site], 1) == 0:
		file, _ := edith0syscall.Open("EDITH_FOLDER/hits", edith0syscall.O_WRONLY|edith0syscall.O_APPEND, 0)
		bytes := []byte{byte(site), byte(site >> 8), byte(site >> 16), 0}
		if count, _ := edith0syscall.Write(file, bytes); count != 4 {
			edith0syscall.Exit(70)
		}
		edith0syscall.Close(file)
	}
	return 0
}

package lesson

import "sync"

// memo keeps the last result of a slow computation, so that a control which
// only chooses what to show does not repeat it.
type memo[K comparable, V any] struct {
	mu    sync.Mutex
	known bool
	key   K
	value V
}

func (m *memo[K, V]) get(key K, compute func() (V, error)) (V, error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.known && m.key == key {
		return m.value, nil
	}
	value, err := compute()
	m.known, m.key, m.value = err == nil, key, value
	return value, err
}

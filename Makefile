# Each target installs the Debian packages that it lacks; see .ci/deps.

PREFIX ?= $(if $(filter 0,$(shell id -u)),/usr/local,$(HOME)/.local)
COMMIT := $(shell git describe --always --dirty --exclude '*' 2>/dev/null)
LDFLAGS := -X solidgait/internal/version.commit=$(COMMIT)
GOLANGCI := v2.15.0
LINT := bin/golangci-lint-$(GOLANGCI)
APIDIFF_VERSION := v0.0.0-20261211212107-2c960c75c82f
APIDIFF := bin/apidiff-$(APIDIFF_VERSION)
RELEASED_API := .ci/api-1.0.0.zip
RELEASED_COMMIT := c942316
RELEASED ?= bin/solidgait-1.0.0
XVFB := xvfb-run -a -s '-screen 0 1920x1200x24'

.PHONY: run build nogui test race lint api bench speed install uninstall dist clean

run: build
	bin/solidgait $(ARGS)

build:
	@.ci/deps build
	go build -ldflags '$(LDFLAGS)' -o bin/solidgait .

nogui:
	CGO_ENABLED=0 go build -tags nogui -ldflags '$(LDFLAGS)' -o bin/solidgait-nogui .

test:
	@.ci/deps build test
	go test -timeout 30m ./...

race:
	@.ci/deps build test
	go test -race -timeout 60m ./...

lint: $(LINT)
	@.ci/deps build
	@unformatted=$$(gofmt -l .); test -z "$$unformatted" || { echo "not formatted: $$unformatted"; exit 1; }
	go build ./...
	CGO_ENABLED=0 go build -tags nogui ./...
	$(LINT) run ./...

$(LINT):
	GOBIN="$(CURDIR)/bin" go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(GOLANGCI)
	mv bin/golangci-lint $@

# apidiff exits with 0 whatever it finds, so any report is the failure.
api: $(APIDIFF)
	@.ci/deps build
	@test -f $(RELEASED_API) || { echo "$(RELEASED_API) is missing"; exit 1; }
	@$(APIDIFF) -m -incompatible $(RELEASED_API) solidgait >bin/api.txt 2>bin/api.log || { cat bin/api.log; exit 1; }
	@test ! -s bin/api.txt || { echo "incompatible with $(RELEASED_API):"; cat bin/api.txt; exit 1; }
	@echo "compatible with $(RELEASED_API)"

$(APIDIFF):
	GOBIN="$(CURDIR)/bin" go install golang.org/x/exp/cmd/apidiff@$(APIDIFF_VERSION)
	mv bin/apidiff $@

bench:
	@.ci/deps build test crosscheck
	go test -p 1 -run '^$$' -bench . -timeout 60m ./...
	$(XVFB) go test -tags display -bench . -benchtime 4x ./ui/internal/framerate
	/usr/bin/python3 core/multibody/crosscheck/slsqp.py

speed: nogui $(RELEASED)
	go test ./cli/internal/speed -run '^$$' -bench . -benchtime 1x -released '$(abspath $(RELEASED))' -present '$(abspath bin/solidgait-nogui)'
	go test -p 1 ./core/analysis ./core/force -run '^$$' -benchtime 0.3s -bench 'OpenTo|SoftKneeWithBands|Kinetics/demo|Kinetics/recorded'
	go test ./core/analysis -run '^$$' -benchtime 1x -bench 'TenTimesTheFrames/^(read|filter|model|deformation|faults|angles|events|cycles|kinetics|table)$$'

bin/solidgait-1.0.0:
	mkdir -p bin/.released
	git archive $(RELEASED_COMMIT) | tar -x -C bin/.released
	CGO_ENABLED=0 go build -C bin/.released -buildvcs=false -tags nogui -o "$(abspath $@)" .
	rm -rf bin/.released

install: build
	assets/packaging/install bin/solidgait "$(DESTDIR)$(PREFIX)" "$(PREFIX)"

uninstall:
	assets/packaging/install --remove "$(DESTDIR)$(PREFIX)"

dist:
	@.ci/deps build dist
	assets/packaging/dist '$(LDFLAGS)'

clean:
	rm -rf bin dist

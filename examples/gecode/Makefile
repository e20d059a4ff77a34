# Needs Gecode 6 (Debian: libgecode-dev), and the library that `cargo build --release` makes.
ROOT = ../..
LIBRARY = $(ROOT)/target/release/libtreesolve.a
OUT = $(ROOT)/target/gecode
CXXFLAGS = -O2 -Wall -Wextra
LDLIBS = -lgecodesearch -lgecodeint -lgecodekernel -lgecodesupport -lpthread -ldl -lm

all: $(OUT)/count $(OUT)/modules

$(OUT)/%: %.cpp tree.hh forest.hh $(LIBRARY)
	mkdir -p $(OUT)
	$(CXX) -std=c++17 $(CXXFLAGS) -I$(ROOT)/src/ffi $< $(LIBRARY) $(LDLIBS) -o $@

.PHONY: all

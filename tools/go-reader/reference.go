// Prints what Go's own packages find in each file whose path is on a line of standard input.
// The first argument has the build tags, with commas between. The others are platforms, as OS/ARCH.
package main

import (
	"bufio"
	"bytes"
	"fmt"
	"go/build"
	"go/parser"
	"go/token"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

func describe(path string, tags []string, platforms []string) (string, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return "", err
	}
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, path, text, parser.ImportsOnly)
	if err != nil {
		return "", err
	}
	words := []string{file.Name.Name}
	for _, spec := range file.Imports {
		imported, _ := strconv.Unquote(spec.Path.Value)
		words = append(words, fmt.Sprintf("%s:%d", imported, files.PositionFor(spec.Path.Pos(), false).Line))
	}
	open := func(string) (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(text)), nil }
	for _, platform := range platforms {
		system, arch, _ := strings.Cut(platform, "/")
		context := build.Context{GOOS: system, GOARCH: arch, BuildTags: tags, OpenFile: open}
		matches, err := context.MatchFile(filepath.Split(path))
		if err != nil {
			return "", err
		}
		if matches {
			words = append(words, platform)
		}
	}
	return strings.Join(words, " "), nil
}

func main() {
	for paths := bufio.NewScanner(os.Stdin); paths.Scan(); {
		line, err := describe(paths.Text(), strings.Split(os.Args[1], ","), os.Args[2:])
		if err != nil {
			line = "error"
		}
		fmt.Println(line)
	}
}

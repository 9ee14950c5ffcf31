// Command runlocal runs an actibeam study on this computer.
package main

import (
	"os"

	"github.com/actibeam/actibeam/internal/cli"
	_ "github.com/actibeam/actibeam/internal/cli/heapfloor" // Spares a small heap most of its collections.
	"github.com/actibeam/actibeam/internal/cli/local"
)

func main() { os.Exit(cli.Main(local.Command())) }

package pnrbinding_test

import (
	"context"
	"fmt"
	"strings"
	"time"

	"example.org/eidas-connector/pnrbinding"
)

func Example() {
	const file = "prid;personalIdentityNumber;binding\nXA:1234567890;500626-2546;http://id.swedenconnect.se/id-binding/process/populationregister\n"
	rows, faults, err := pnrbinding.ReadCSV(strings.NewReader(file), time.Date(2026, 1, 1, 0, 0, 0, 0, time.UTC))
	if err != nil || faults != nil {
		panic(fmt.Sprint(err, faults))
	}
	table := pnrbinding.Table{}
	for _, row := range rows {
		table[row.Prid] = row.Binding
	}
	binding, err := pnrbinding.Lookup(table.Find).Get(context.Background(), pnrbinding.Query{Prid: "XA:1234567890"})
	fmt.Println(binding.Number, binding.ProcessList(), err)
	// Output: 195006262546 http://id.swedenconnect.se/id-binding/process/populationregister <nil>
}

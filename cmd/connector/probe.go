package main

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"time"

	"github.com/spf13/cobra"
)

const probeTime = 10 * time.Second

// probeCommand is for health checks and helm test, since the image has no other program.
func probeCommand() *cobra.Command {
	return &cobra.Command{
		Use: "probe URL...", Short: "Fail unless each URL answers with status 200", Args: cobra.MinimumNArgs(1),
		RunE: job(func(command *cobra.Command, urls []string) error {
			for _, url := range urls {
				if err := probe(command.Context(), url); err != nil {
					return err
				}
				fmt.Fprintln(command.OutOrStdout(), "ok", url)
			}
			return nil
		}),
	}
}

func probe(ctx context.Context, url string) error {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, url, nil)
	if err != nil {
		return err
	}
	response, err := (&http.Client{Transport: &http.Transport{}, Timeout: probeTime}).Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		reason, _ := io.ReadAll(io.LimitReader(response.Body, 300))
		return fmt.Errorf("%s answers with status %d: %s", url, response.StatusCode, reason)
	}
	return nil
}

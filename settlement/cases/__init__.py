"""Due process: from final findings, through notice and response, to a decision and any dispute."""

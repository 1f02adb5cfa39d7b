from regalg.core.minterms import split_by_mask as split_by_mask
